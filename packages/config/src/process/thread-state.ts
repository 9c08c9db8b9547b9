import type { Format, SinkInput } from '@log/core';
import type { Tree } from '@log/core/internal';

/** The sinks and formats of one configuration. A key holds the type and all the options. */
export type ComponentCache = Map<string, SinkInput | Format>;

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
  readonly controls: Map<string, { close(): void }>;
}

export function threadState(): ThreadState {
  const holder = globalThis as Record<symbol, ThreadState | undefined>;
  return (holder[Symbol.for('@log/config/thread-state/1')] ??= {
    followed: new WeakMap(),
    controls: new Map(),
  });
}
