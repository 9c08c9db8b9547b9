import type { ZodType } from 'zod';
import type { BuiltInType } from './built-in-type.js';
import { boolean, each, either, exactText, mapOf, no, options, text, timeZone } from './values.js';

const keyName = either('a name, or false', no, text);

/** The built-in format types. */
export function formatTypes(format: ZodType): Record<string, BuiltInType> {
  return {
    json: {
      summary: 'One JSON object a line.',
      from: ['@log/core', 'json'],
      options: {
        keys: options({}, each('time level pid tid hostname logger msg', keyName)).describe(
          'A new name for a built-in key, or false to leave it out.',
        ),
      },
    },
    logfmt: { summary: 'key=value pairs.', from: ['@log/core', 'logfmt'], options: {} },
    text: {
      summary: 'Lines for people. Each part can be switched on or off.',
      from: ['@log/core', 'text'],
      options: {
        ...each('color time date level pid tid hostname logger msg', boolean),
        ...each('tags fields src stack multiline', boolean),
        timeZone,
      },
    },
    pattern: {
      summary: 'Lines in a layout of your own.',
      from: ['@log/core', 'pattern'],
      first: [
        'template',
        exactText.describe('Such as "{time} {level:<6} {logger} {msg} {fields}".'),
      ],
      options: {
        timeZone,
        color: boolean,
        styles: mapOf(text).describe('The style of each level, such as warn: bold yellow.'),
      },
    },
    systemd: {
      summary: 'For the output of a systemd service: each line starts with its priority.',
      from: ['@log/syslog', 'systemd'],
      options: { format: format.describe('What follows the priority.') },
    },
  };
}
