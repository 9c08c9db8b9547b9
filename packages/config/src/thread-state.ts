import type { Tree } from '@log/core/internal';
import type { Control } from './control/enable-control.js';
import type { ComponentCache } from './sinks/component-builder.js';

/** The configuration that one tree follows. */
export interface ActiveConfig {
  files: readonly string[];
  /** Why the files as they are now were refused, if they were. */
  refusal: string | undefined;
  stock: ComponentCache;
  stopWatching: () => void;
}

/** What the ESM and CommonJS copies of this package share on one thread. */
interface ThreadState {
  readonly followed: WeakMap<Tree, ActiveConfig>;
  /** By the name of the app. */
  readonly controls: Map<string, Control>;
}

export function threadState(): ThreadState {
  const holder = globalThis as Record<symbol, ThreadState | undefined>;
  return (holder[Symbol.for('@log/config/thread-state/1')] ??= {
    followed: new WeakMap(),
    controls: new Map(),
  });
}
