import { isThenable } from '../errors/thrown.js';
import { invalidOption } from '../options/check.js';
import * as is from '../options/rules.js';
import type { Entry } from '../record/entry.js';
import { INNER } from '../thread/keys.js';
import { AttachedSink, type Completion } from './attached-sink.js';
import { DEFAULT_DEADLINE_MS } from './deadline.js';
import { defineSink, NO_TREE, type TreeServices } from './protocol.js';
import type { CompleteSink, SinkInput, SinkOptions } from './sink.js';

/** The sink behind a wrapper, with its level, filter and fallback applied. No method throws. */
export interface InnerEntrySink {
  /** The value of the lowest level that it takes. */
  readonly lowest: number;
  readonly tree: TreeServices;
  offer(entry: Entry): void;
  /** Reports a failure under the inner sink's name. */
  fail(error: unknown): void;
  /** A promise that never rejects, or `undefined` if the work is done already. */
  flush(): Promise<void> | undefined;
}

export interface EntryWrapper {
  write(entry: Entry, inner: InnerEntrySink): unknown;
  /** Runs before the inner sink is flushed. If it returns a promise, that is awaited. */
  flush?(inner: InnerEntrySink): unknown;
  /** Runs before the inner sink is closed. If it returns a promise, that is awaited. */
  close?(inner: InnerEntrySink): unknown;
}

/** Lets the inner sink's deadline end first, so that it is the one reported. */
const GRACE_MS = 500;

/** As `wrapSink`, but the wrapper gets entries, so that no snapshot need be made. */
export function wrapEntries(
  name: string,
  sink: SinkInput,
  wrapper: EntryWrapper,
  options: SinkOptions = {},
): CompleteSink {
  if (!is.sink.test(sink)) throw invalidOption(name, 'sink', is.sink.accepts, sink);
  let attached: AttachedSink | undefined;
  const inner = (): AttachedSink => (attached ??= new AttachedSink(sink, NO_TREE));
  const wrapped = defineSink(name, options, {
    attach({ tree }) {
      const previous = attached;
      attached = new AttachedSink(sink, tree);
      void previous?.release();
    },
    write: (entry) => wrapper.write(entry, inner()),
    flush() {
      const current = inner();
      return runBoth(
        () => wrapper.flush?.(current),
        () => current.flush(),
      );
    },
    close() {
      const last = inner();
      return runBoth(
        () => wrapper.close?.(last),
        () => {
          if (attached === last) attached = undefined;
          return last.release();
        },
      );
    },
  });
  const deadline = (typeof sink === 'function' ? undefined : sink.deadline) ?? DEFAULT_DEADLINE_MS;
  return Object.assign(wrapped, { [INNER]: sink, deadline: deadline + GRACE_MS });
}

/** Runs `second` after `first`, also if that fails. It stays synchronous where it can, for an exit. */
function runBoth(first: () => unknown, second: () => Completion): unknown {
  let result: unknown;
  try {
    result = first();
  } catch (error) {
    const rethrow = (): never => {
      throw error;
    };
    return second()?.then(rethrow) ?? rethrow();
  }
  return isThenable(result) ? Promise.resolve(result).finally(() => second() as void) : second();
}
