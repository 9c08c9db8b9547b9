import type { Entry } from '../record/entry.js';
import { defineSink, detachedHost, type SinkHost } from './protocol.js';
import type { CompleteSink, SinkOptions } from './sink.js';

export interface EntryWriter {
  /** Throws or rejects if it cannot take the entry, which it must not keep. */
  write(entry: Entry): unknown;
  flush(): unknown;
  close(): unknown;
}

/**
 * A sink that has a writer while it is open. `open` runs at once, so what it throws is thrown at
 * set-up. It runs again if a tree takes the sink up after it was closed.
 */
export function reopeningSink(
  name: string,
  options: SinkOptions,
  open: (host: SinkHost) => EntryWriter,
): CompleteSink {
  let current = detachedHost(options.name ?? name);
  // A writer keeps this one host, whichever tree has the sink.
  const host: SinkHost = {
    get tree() {
      return current.tree;
    },
    fail: (error, undelivered) => current.fail(error, undelivered),
  };
  let writer: EntryWriter | undefined = open(host);
  return defineSink(name, options, {
    attach(next) {
      current = next;
      writer ??= open(host);
    },
    write(entry) {
      if (writer === undefined) throw new Error('the sink is closed');
      return writer.write(entry);
    },
    flush: () => writer?.flush(),
    close() {
      const last = writer;
      writer = undefined;
      return last?.close();
    },
  });
}
