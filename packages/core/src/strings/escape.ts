/* eslint-disable no-control-regex -- finding control codes is this file's job */

/** Control codes, line separators, overrides of text direction, and lone surrogates. */
const CONTROL = /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/u;
const EVERY_CONTROL = new RegExp(CONTROL, 'gu');
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

export function hasControls(text: string): boolean {
  return CONTROL.test(text);
}

/**
 * Writes as an escape whatever could end a line or steer a terminal.
 *
 * @example
 * ```ts
 * import { escapeControls } from '@log/core/extend';
 *
 * console.log(escapeControls('one\ntwo')); // prints one line: one\ntwo
 * ```
 */
export function escapeControls(text: string): string {
  return hasControls(text) ? text.replace(EVERY_CONTROL, escapeOf) : text;
}

/** A JSON string that is also safe on a terminal. */
export function quote(text: string): string {
  return escapeControls(JSON.stringify(text));
}

/** The lines of a text, each safe on a terminal. The caller indents them. */
export function escapeLines(text: string): string[] {
  return text.split(/\r?\n/).map((line) => escapeControls(line.replaceAll('\t', '  ')));
}

function escapeOf(character: string): string {
  return SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
