import { treeOf } from '../logger/handles.js';
import { liveTrees } from '../node/live-trees.js';
import { log } from '../root/roots.js';
import type { SinkInput } from '../sinks/sink.js';
import { sharedValue } from '../thread/keys.js';

/**
 * Logs an uncaught exception or an unhandled rejection on this thread as `fatal`, to every sink of
 * every tree, and flushes them. It only watches: the exit code and Node.js's own report stay as
 * they would have been. Returns a function that stops it.
 *
 * @example
 * ```ts
 * import { captureCrashes, configure, fileSink } from '@log/core';
 *
 * configure({ sinks: [fileSink('logs/app.log')] });
 * captureCrashes();
 * ```
 */
export function captureCrashes(): () => void {
  // One listener for all copies of core, since each would write to every tree.
  const listener = sharedValue('crash-listener', () => logCrash);
  const stop = (): void => void process.off('uncaughtExceptionMonitor', listener);
  if (!process.listeners('uncaughtExceptionMonitor').includes(listener)) {
    process.on('uncaughtExceptionMonitor', listener);
  }
  return stop;
}

function logCrash(error: unknown, origin: NodeJS.UncaughtExceptionOrigin): void {
  const msg = origin === 'unhandledRejection' ? 'unhandled rejection' : 'uncaught exception';
  const live = liveTrees();
  const written = new Set<SinkInput>();
  for (const tree of live.length > 0 ? live : [treeOf(log)]) {
    // What is thrown from here would change the exit code.
    try {
      tree.logToAllSinks(msg, { origin, err: error }, written);
      void tree.root.flush();
    } catch (failure) {
      tree.report(failure);
    }
  }
}
