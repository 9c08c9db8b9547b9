// Connecting is asynchronous, so a worker thread does it while the caller blocks.

import { Worker } from 'node:worker_threads';

const TIMEOUT_MS = 2000;
const [PENDING, MATCHED, NOT_MATCHED] = [0, 1, 2];

// A connection is kept until its peer ends it, so that a holder that is too busy to accept has one
// of ours in its backlog, however often we ask. `setImmediate` lets such an end be seen first.
const SOURCE = `
  const connected = new Set();
  function probe({ id, path, code, answer }) {
    const finish = (error) => {
      Atomics.compareExchange(answer, 0, ${PENDING}, error?.code === code ? ${MATCHED} : ${NOT_MATCHED});
      Atomics.notify(answer, 0);
    };
    if (connected.has(id)) return finish();
    connected.add(id);
    const forget = () => connected.delete(id);
    process.getBuiltinModule('node:net').connect(path)
      .on('end', forget).on('error', forget).on('connect', finish).on('error', finish).resume();
  }
  process.getBuiltinModule('node:worker_threads').parentPort
    .on('message', (request) => setImmediate(() => setImmediate(probe, request)));`;

let worker: Worker | undefined;
let overdue: Int32Array | undefined;

/** Whether connecting to the socket `id` at `path` fails with `code`. No answer in time is false. */
export function connectFailsWith(code: string, id: string, path: string): boolean {
  // A worker that does not answer costs one wait, and not one for each call.
  if (overdue !== undefined && Atomics.load(overdue, 0) === PENDING) return false;
  const answer = new Int32Array(new SharedArrayBuffer(4));
  (worker ??= start()).postMessage({ id, path, code, answer });
  if (Atomics.wait(answer, 0, PENDING, TIMEOUT_MS) === 'timed-out') overdue = answer;
  return Atomics.load(answer, 0) === MATCHED;
}

function start(): Worker {
  const started = new Worker(SOURCE, { eval: true, execArgv: [], env: {} });
  started.unref();
  return started.on('error', () => {}).on('exit', () => (worker = overdue = undefined));
}
