import type { Sink, SinkInput, SinkOptions } from '@log/core';
import { aSink, show, WRITE_ENTRY } from '@log/core/internal';

/**
 * Returns a copy of a custom sink with the common options `name`, `level` and `fallback` applied.
 */
export function withSinkOptions(created: unknown, options: SinkOptions, type: string): SinkInput {
  if (!aSink.test(created))
    throw new TypeError(`its function must return ${aSink.accepts}; got ${show(created)}`);
  const sink = (typeof created === 'function' ? { write: created } : created) as Sink;
  return {
    ...sink,
    name: options.name ?? sink.name ?? type,
    level: options.level ?? sink.level,
    fallback: options.fallback ?? sink.fallback,
    filter: sink.filter,
    deadline: sink.deadline,
    // eslint-disable-next-line @typescript-eslint/unbound-method -- the library's own needs no `this`
    write: WRITE_ENTRY in sink.write ? sink.write : sink.write.bind(sink),
    flush: sink.flush?.bind(sink),
    close: sink.close?.bind(sink),
  };
}
