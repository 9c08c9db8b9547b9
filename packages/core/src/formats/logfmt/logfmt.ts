import type { Entry } from '../../record/entry.js';
import { formatTimestamp } from '../../time/timestamp.js';
import { Additions } from '../additions.js';
import { writeBoundFields } from '../bound-fields.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { formatFromEncoder, type Encoder, type Format } from '../format.js';
import { BUILT_IN_KEYS } from '../json/head.js';
import { PrefixCache, type FractionSlot } from '../prefix-cache.js';
import { LogfmtWriter } from './logfmt-writer.js';

let standard: Format | undefined;

/**
 * `key=value` pairs, with the keys of the JSON line. A nested value has its path as its key.
 *
 * @example
 * ```ts
 * import { configure, logfmt, stdoutSink } from '@log/core';
 *
 * const log = configure({ sinks: [stdoutSink({ format: logfmt() })] });
 * log.info('sold', { order: { id: 7 } }); // … msg=sold order.id=7
 * ```
 */
export function logfmt(): Format {
  return (standard ??= createFormat());
}

function createFormat(): Format {
  const taken = [...BUILT_IN_KEYS];
  const head = new PrefixCache(writeHead);
  const additions = new Additions();
  const encode: Encoder = (entry, line) => {
    const walker = new LogfmtWriter(line).walker(entry.policy);
    head.write(entry, line);
    walker.string(entry.msg);
    writeBoundFields(entry, walker, line, taken);
    entry.walkFields(walker, taken);
    additions.write(entry, walker, line);
    // The space after the last pair.
    line.size--;
  };
  return formatFromEncoder(() => encode);
}

/** The line up to the message's value. */
function writeHead(
  { time, level, logger, identity }: Entry,
  line: ByteBuffer,
  slots: FractionSlot[],
): void {
  line.ascii(`time=${formatTimestamp(time)} `);
  slots.push({ place: line.size - '000000Z '.length, digits: 6 });
  const { pid, tid, hostname } = identity;
  const writer = new LogfmtWriter(line);
  const pairs = { level, pid, tid, hostname, ...(logger !== '' && { logger }) };
  for (const [name, value] of Object.entries(pairs)) {
    writer.key(name);
    writer.string(String(value));
  }
  writer.key('msg');
}
