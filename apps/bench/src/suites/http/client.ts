// The load, in a process of its own so that its CPU is not the server's. It ends with its parent.
import { connect } from 'node:net';

export interface Load {
  readonly port: number;
  readonly request: string;
  readonly count: number;
}

const CONNECTIONS = 16;

/** Every answer is a flat JSON object, so its last byte tells its end. */
function sendRequests({ port, request }: Load, maySend: () => boolean): Promise<void> {
  return new Promise((resolve, reject) => {
    const socket = connect(port, '127.0.0.1')
      .on('error', reject)
      .on('close', () => resolve());
    const ask = (): unknown => (maySend() ? socket.write(request) : socket.end());
    socket.setEncoding('latin1').on('data', (text: string) => {
      if (/^HTTP\/1.1 [^2]/.test(text)) socket.destroy(new Error(text));
      else if (text.endsWith('}')) ask();
    });
    ask();
  });
}

process.once('disconnect', () => process.exit());
process.on('message', (load: Load) => {
  let left = load.count;
  const connections = Array.from({ length: CONNECTIONS }, () =>
    sendRequests(load, () => left-- > 0),
  );
  void Promise.all(connections).then(() => process.send?.('done'));
});
