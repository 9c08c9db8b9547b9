import { reportToStderr } from '../errors/diagnostics.js';
import { platform } from '../platform/index.js';
import { shared } from './shared-state.js';

/**
 * Runs `hook` when this thread exits, and returns a function that cancels that.
 * All hooks share one listener, so any number of sinks raises no listener warning.
 */
export function onExit(hook: () => void): () => void {
  if (shared.exitHooks === undefined) {
    shared.exitHooks = new Set();
    platform.onExit(runHooks);
  }
  const hooks = shared.exitHooks.add(hook);
  return () => void hooks.delete(hook);
}

/**
 * For work that comes up while the thread exits, when it is too late for `onExit`. While the hooks
 * run, `action` waits for them and then runs once, however often it was given. Else it runs now.
 */
export function afterExitHooks(action: () => void): void {
  if (shared.afterExitHooks) shared.afterExitHooks.add(action);
  else action();
}

function runHooks(): void {
  const actions = (shared.afterExitHooks = new Set<() => void>());
  // Newest first: a sink that wraps another, or falls back to it, is made after it.
  runEach([...(shared.exitHooks ?? [])].reverse());
  shared.afterExitHooks = undefined;
  runEach(actions);
}

function runEach(hooks: Iterable<() => void>): void {
  for (const hook of hooks) {
    try {
      hook();
    } catch (error) {
      reportToStderr(error, {});
    }
  }
}
