import type { Sink, SinkInput, SinkOptions } from '@log/core';
import { is } from '@log/core/extend';
import { show } from '@log/core/internal';

/**
 * Returns a copy of a custom sink with the common options `name`, `level` and `fallback` applied.
 */
export function withSinkOptions(created: unknown, options: SinkOptions, type: string): SinkInput {
  if (!is.sink.test(created))
    throw new TypeError(`its function must return ${is.sink.accepts}; got ${show(created)}`);
  const sink = (typeof created === 'function' ? { write: created } : created) as Sink;
  return {
    ...sink,
    name: options.name ?? sink.name ?? type,
    level: options.level ?? sink.level,
    fallback: options.fallback ?? sink.fallback,
    filter: sink.filter,
    deadline: sink.deadline,
    // The library's own sinks keep their fast path in members of `write`.
    // eslint-disable-next-line @typescript-eslint/unbound-method -- only those members are read
    write: Object.assign(sink.write.bind(sink), sink.write),
    flush: sink.flush?.bind(sink),
    close: sink.close?.bind(sink),
  };
}
