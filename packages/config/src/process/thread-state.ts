import type { Format, SinkInput } from '@log/core';
import type { TreeHandle } from '@log/core/internal';

/** The sinks and formats of one configuration. A key holds the type and all the options. */
export type ComponentCache = Map<string, SinkInput | Format>;

/** The configuration that is in force for one tree. */
export interface ActiveConfig {
  files: readonly string[];
  /** Why the last reload failed, if it did. */
  refusal: string | undefined;
  stock: ComponentCache;
  stopWatching: () => void;
}

/**
 * The state that all copies of this package on a thread share, such as the ESM and CommonJS builds.
 * They may be of different releases, so the property names here and in `ActiveConfig` are fixed.
 */
interface ThreadState {
  readonly followed: WeakMap<TreeHandle, ActiveConfig>;
  /** The open control sockets, by the name of the app. */
  readonly controls: Map<string, { close(): void }>;
}

export function threadState(): ThreadState {
  const holder = globalThis as Record<symbol, ThreadState | undefined>;
  return (holder[Symbol.for('@log/config/thread-state/1')] ??= {
    followed: new WeakMap(),
    controls: new Map(),
  });
}
