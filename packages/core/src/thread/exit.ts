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

function runHooks(): void {
  // Newest first: a sink that wraps another, or falls back to it, is made after it.
  for (const hook of [...(shared.exitHooks ?? [])].reverse()) {
    try {
      hook();
    } catch (error) {
      reportToStderr(error, {});
    }
  }
}
