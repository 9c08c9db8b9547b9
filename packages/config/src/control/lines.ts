import type { Socket } from 'node:net';

/** Reads one line and parses it as JSON. Rejects if the socket closes first or sends too much. */
export function readMessage(socket: Socket, maxBytes: number): Promise<unknown> {
  return new Promise<Buffer>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    socket.on('error', reject);
    socket.on('close', () => reject(new Error('the connection closed before an answer')));
    socket.on('data', (chunk: Buffer) => {
      const end = chunk.indexOf('\n');
      size += chunk.length;
      if (size > maxBytes) return void socket.destroy(new Error('the message is too long'));
      chunks.push(end < 0 ? chunk : chunk.subarray(0, end));
      if (end >= 0) resolve(Buffer.concat(chunks));
    });
  }).then((line): unknown => JSON.parse(line.toString()));
}

export function messageOf(value: object): string {
  return `${JSON.stringify(value)}\n`;
}
