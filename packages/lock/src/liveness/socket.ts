// A holder of the portable lock listens on a liveness socket. The kernel accepts connections to it
// for as long as the holder's thread exists, even while it is suspended. That shows whether a
// holder is alive where a pid cannot: across containers, and on systems without /proc.

import { closeSync, existsSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';

const MAX_SOCKET_PATH_BYTES = 100;
const PROBE_TIMEOUT_MS = 2000;
const [PENDING, REFUSED, NOT_REFUSED] = [0, 1, 2];

/**
 * Starts listening. Returns a function that closes the socket, or `undefined` if it cannot listen.
 */
export function openLivenessSocket(folder: string, id: string): (() => void) | undefined {
  try {
    const server = process.getBuiltinModule('node:net').createServer((peer) => peer.destroy());
    server.on('error', () => {}).unref();
    withAddress(folder, id, (path) => server.listen({ path, exclusive: true }));
    if (!server.listening) return undefined;
    return () => {
      server.close();
      removeLivenessSocket(folder, id);
    };
  } catch {
    return undefined;
  }
}

export function removeLivenessSocket(folder: string, id: string): void {
  if (process.platform !== 'win32') rmSync(socketPath(folder, id), { force: true });
}

let prober: Worker | undefined;

// Connecting is asynchronous, so a worker thread does it while the caller blocks.
const PROBER_SOURCE = `
  process.getBuiltinModule('node:worker_threads').parentPort.on('message', ({ path, answer }) => {
    const socket = process.getBuiltinModule('node:net').connect(path);
    const finish = (error) => {
      socket.destroy();
      const refused = error?.code === 'ECONNREFUSED' || error?.code === 'ENOENT';
      Atomics.store(answer, 0, refused ? ${REFUSED} : ${NOT_REFUSED});
      Atomics.notify(answer, 0);
    };
    socket.on('connect', finish).on('error', finish);
  });`;

/**
 * Returns true only if the kernel says that nobody listens. A timeout or other error gives false.
 */
export function isLivenessSocketClosed(folder: string, id: string): boolean {
  try {
    if (!prober) {
      prober = new Worker(PROBER_SOURCE, { eval: true, execArgv: [], env: {} });
      prober.on('error', () => (prober = undefined)).unref();
    }
    const answer = new Int32Array(new SharedArrayBuffer(4));
    withAddress(folder, id, (path) => {
      prober?.postMessage({ path, answer });
      Atomics.wait(answer, 0, PENDING, PROBE_TIMEOUT_MS);
    });
    return Atomics.load(answer, 0) === REFUSED;
  } catch {
    return false;
  }
}

function socketPath(folder: string, id: string): string {
  if (process.platform === 'win32') return `\\\\.\\pipe\\log-lock-${id}`;
  return process.platform === 'linux' ? join(folder, `${id}.socket`) : `/tmp/log-lock-${id}.socket`;
}

/** A socket's path has a length limit, so a deep folder is reached through `/proc/self/fd`. */
function withAddress(folder: string, id: string, use: (address: string) => void): void {
  const path = socketPath(folder, id);
  if (Buffer.byteLength(path) <= MAX_SOCKET_PATH_BYTES) return use(path);
  const descriptor = openSync(folder, 'r');
  try {
    const shortcut = `/proc/self/fd/${descriptor}`;
    if (!existsSync(shortcut)) throw new Error(`${path} is too long for a socket`);
    use(socketPath(shortcut, id));
  } finally {
    closeSync(descriptor);
  }
}
