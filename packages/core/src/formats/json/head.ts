import { quote } from '../../strings/escape.js';
import { formatTimestamp } from '../../time/timestamp.js';
import { PrefixCache } from '../prefix-cache.js';

export const BUILT_IN_KEYS = ['time', 'level', 'pid', 'tid', 'hostname', 'logger', 'msg'] as const;
export type BuiltInKey = (typeof BUILT_IN_KEYS)[number];

/** The name under which each built-in key is written, or `false` to leave it out. */
export type KeyNames = Readonly<Record<BuiltInKey, string | false>>;

/** Writes a line up to the message's value. */
export function createHead(keys: KeyNames): PrefixCache {
  return new PrefixCache(({ time, level, logger, identity }, line, slots) => {
    const member = (key: BuiltInKey, value: string): void => {
      const name = keys[key];
      if (name !== false) line.text(`${quote(name)}:${value}`);
    };
    line.ascii('{');
    member('time', `"${formatTimestamp(time)}",`);
    if (keys.time !== false) slots.push({ place: line.size - '000000Z",'.length, digits: 6 });
    member('level', `${quote(level)},`);
    member('pid', `${identity.pid},`);
    member('tid', `${identity.tid},`);
    member('hostname', `${quote(identity.hostname)},`);
    if (logger !== '') member('logger', `${quote(logger)},`);
    member('msg', '');
  });
}
