import type * as Workers from 'node:worker_threads';
import { reportToStderr } from '../errors/diagnostics.js';

/** A CommonJS module whose export `start` is called with `args`. Plain data, to cross threads. */
export interface WorkerStart {
  readonly module: string;
  readonly args: readonly string[];
}

const KEY = '@log/core/worker-starts/1';

let hasStarted = false;

/**
 * Has each worker thread that is made from now on run `start` when it first uses a logger, which
 * is how live control reaches workers that know nothing of it. Returns a function that ends that.
 */
export function passToWorkers(start: WorkerStart): () => void {
  const replace = (added: WorkerStart[]): void => {
    const others = passedStarts().filter((one) => JSON.stringify(one) !== JSON.stringify(start));
    workers().setEnvironmentData(KEY, [...others, ...added]);
  };
  replace([start]);
  return () => replace([]);
}

/** In a worker, runs what its parent has passed on, once. */
export function runPassedStarts(): void {
  if (hasStarted) return;
  hasStarted = true;
  if (workers().isMainThread) return;
  for (const { module, args } of passedStarts()) {
    try {
      const load = process.getBuiltinModule('node:module').createRequire(module);
      (load(module) as { start: (...args: string[]) => void }).start(...args);
    } catch (error) {
      reportToStderr(error, {});
    }
  }
}

function passedStarts(): WorkerStart[] {
  return (workers().getEnvironmentData(KEY) as WorkerStart[] | undefined) ?? [];
}

function workers(): typeof Workers {
  return process.getBuiltinModule('node:worker_threads');
}
