import { OPTION_RULES } from '@log/core/internal';
import type { ZodType } from 'zod';
import type { BuiltInType } from './built-in-type.js';
import { optionsFromRules } from './options-from-rules.js';
import { SYSTEMD_RULES } from './peer-rules.js';
import { exactText } from './values.js';

/** The built-in format types. */
export function formatTypes(format: ZodType): Record<string, BuiltInType> {
  return {
    json: {
      summary: 'One JSON object a line.',
      from: ['@log/core', 'json'],
      options: optionsFromRules(OPTION_RULES.json, {
        keys: 'A new name for a built-in key, or false to leave it out.',
      }),
    },
    logfmt: { summary: 'key=value pairs.', from: ['@log/core', 'logfmt'], options: {} },
    text: {
      summary: 'Lines for people. Each part can be switched on or off.',
      from: ['@log/core', 'text'],
      options: optionsFromRules(OPTION_RULES.text, {}),
    },
    pattern: {
      summary: 'Lines in a layout of your own.',
      from: ['@log/core', 'pattern'],
      first: [
        'template',
        exactText.describe('Such as "{time} {level:<6} {logger} {msg} {fields}".'),
      ],
      options: optionsFromRules(OPTION_RULES.pattern, {
        styles: 'The style of each level, such as warn: bold yellow.',
      }),
    },
    systemd: {
      summary: 'For the output of a systemd service: each line starts with its priority.',
      from: ['@log/syslog', 'systemd'],
      options: optionsFromRules(SYSTEMD_RULES, {
        format: format.describe('What follows the priority.'),
      }),
    },
  };
}
