import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { syslogSink } from '@log/syslog';
import { startRsyslog, type Rsyslog } from 'network-checks';
import { timed, type Figures, type TrialInput } from '../../harness/trial.js';
import { expectCount, stream, through } from './stream.js';

const TIMEOUT_MS = 30_000;

export function bySink(input: TrialInput): Promise<Figures> {
  return withRsyslog(input, (server) => stream(through(syslogSink(server.url)), input));
}

/** The very bytes that the sink sends, made beforehand and written at once. */
export async function inBulk(input: TrialInput): Promise<Figures> {
  const frames = await captureFrames(input);
  return withRsyslog(input, ({ url }) =>
    timed(input.count, () => {
      const socket = connect(Number(new URL(url).port), '127.0.0.1');
      return once(socket.resume().end(frames), 'close');
    }),
  );
}

/** Adds the time from the end of `send` to rsyslog's last write to its file. */
async function withRsyslog(
  input: TrialInput,
  send: (server: Rsyslog) => Promise<Figures>,
): Promise<Figures> {
  const server = await startRsyslog();
  try {
    const figures = await send(server);
    const sentAt = Date.now();
    const stored = (): number => (existsSync(server.file) ? countLines(server.file) : 0);
    do await setTimeout(300);
    while (stored() < input.count && Date.now() < sentAt + TIMEOUT_MS);
    expectCount(stored(), input);
    const lagMs = Math.max(statSync(server.file).mtimeMs - sentAt, 0);
    return { ...figures, ns: (figures.ns ?? NaN) + (lagMs * 1e6) / input.count };
  } finally {
    await server.dispose();
  }
}

function countLines(file: string): number {
  return readFileSync(file, 'latin1').split('\n').length - 1;
}

async function captureFrames(input: TrialInput): Promise<Buffer> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const frames = once(server, 'connection').then(([socket]) => buffer(socket as Socket));
  const { port } = server.address() as AddressInfo;
  await stream(through(syslogSink(`tcp://127.0.0.1:${port}`)), input);
  server.close();
  return frames;
}
