import { log } from '@log/core';
import { checkOptions, invalidOption } from '@log/core/extend';
import { liveTrees, passToWorkers, platform, reportToStderr, treeOf } from '@log/core/internal';
import { findPackage } from '../process/find-package.js';
import { threadState } from '../process/thread-state.js';
import { anAppName, baseFolder } from './addresses.js';
import { handleRequest } from './commands.js';
import { Listener, removeStaleSockets } from './listener.js';

/** The options of `enableControl`. */
export interface ControlOptions {
  /**
   * The name by which `logctl` finds this program: up to 40 letters, digits and `_ . @ / -`. All of
   * the program's processes must use the same name.
   */
  app: string;
}

/** The result of `enableControl`. */
export interface Control {
  /**
   * Closes this thread's control socket. Changes stay in force, and temporary ones still expire.
   */
  close(): void;
}

/**
 * Lets `logctl` change levels and debug flags while the program runs. It covers every tree of
 * loggers on this thread, and on the worker threads that it starts afterwards.
 *
 * Only the same user and root can connect. It opens no network port, and does not keep the process
 * alive.
 *
 * @example
 * ```ts
 * import { enableControl } from '@log/config';
 *
 * // In a shell: logctl level shop db debug --for 10m
 * enableControl({ app: 'shop' });
 * ```
 */
export function enableControl(options: ControlOptions): Control {
  checkOptions('enableControl', options, { app: anAppName });
  const { app } = options;
  if (app === undefined) throw invalidOption('enableControl', 'app', anAppName.accepts, app);
  return listenAs(app, baseFolder());
}

export function listenAs(app: string, base: string): Control {
  const { controls } = threadState();
  const known = controls.get(app);
  if (known !== undefined) return known;

  if (platform.identity().tid === 0) removeStaleSockets(app, base);
  const listener = new Listener({ app, base, handleRequest, onError });
  // A bundled program has no such file, so its workers must call `enableControl` themselves.
  const module = findPackage('@log/config/worker');
  const stopPassing = module && passToWorkers({ module, args: [app, base] });
  const control: Control = {
    close() {
      if (controls.get(app) !== control) return;
      controls.delete(app);
      listener.close();
      if (stopPassing) stopPassing();
    },
  };
  controls.set(app, control);
  return control;
}

function onError(error: Error): void {
  const trees = liveTrees();
  const tree = trees.find((live) => live === treeOf(log)) ?? trees[0];
  if (tree === undefined) reportToStderr(error, {});
  else tree.report(error);
}
