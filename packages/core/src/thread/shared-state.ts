import type { ContextStorage } from '../platform/platform.js';

/**
 * What the copies of core on one thread share, whatever their version. Every release reads it, so
 * a member may be added, but only as optional, and none may change.
 */
interface SharedState {
  /** Goes up with every change to levels or routes; loggers compare it with what they cached. */
  revision: number;
  enabled: boolean;
  /** Holds the current `Context`. */
  storage: ContextStorage<unknown> | undefined;
  /** How many places use each sink. The last one to let go closes it. */
  sinkUsers: WeakMap<object, number>;
  exitHooks: Set<() => void> | undefined;
  /** What is to run after the exit hooks. It is set only while they run. */
  afterExitHooks?: Set<() => void> | undefined;
  /** Only version 1 uses these two, and expects whoever came first to have made them. */
  depth: number;
  trees: Set<never>;
}

const holder = globalThis as Record<symbol, SharedState | undefined>;

export const shared: SharedState = (holder[Symbol.for('@log/core/shared')] ??= {
  revision: 0,
  enabled: true,
  depth: 0,
  storage: undefined,
  sinkUsers: new WeakMap(),
  exitHooks: undefined,
  trees: new Set(),
});

/**
 * `false` mutes every logger, whatever the levels. A worker thread has a switch of its own.
 *
 * @example
 * ```ts
 * import { log, setEnabled } from '@log/core';
 *
 * setEnabled(false);
 * log.fatal('not written');
 * setEnabled(true);
 * ```
 */
export function setEnabled(enabled: boolean): void {
  shared.enabled = enabled;
  shared.revision++;
}
