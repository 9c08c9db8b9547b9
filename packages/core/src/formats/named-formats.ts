import type { FORMAT_NAMES } from '../options/rules.js';
import type { Format } from './format.js';
import { json } from './json/json.js';
import { logfmt } from './logfmt/logfmt.js';
import type { Output } from './output.js';
import { text } from './text/text.js';

export type FormatName = (typeof FORMAT_NAMES)[number];

const NAMED_FORMATS: Record<FormatName, () => Format> = { json, logfmt, text };
/** With no choice made, text on a terminal and JSON elsewhere. */
export function chooseFormat(choice: FormatName | Format | undefined, output: Output): Format {
  if (typeof choice === 'function') return choice;
  return NAMED_FORMATS[choice ?? (output.terminal ? 'text' : 'json')]();
}
