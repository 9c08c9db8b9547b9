import { show } from '@log/core/internal';
import { Problems } from '../errors/problems.js';
import { ROOT_NAME } from '../tree/category.js';
import type { ConfigNode } from './config-node.js';

/** A comment starts a line, or follows a level. */
const COMMENT = /^\s*[;!].*|(?:^|\s)\/\/.*|[#;].*/;

/** Detects a levels file by its first entry, in which YAML would have a colon before any `=`. */
export function looksLikeLevels(text: string): boolean {
  const first = text.split('\n').find((line) => line.replace(COMMENT, '').trim() !== '');
  return first !== undefined && !/^(?:---|[{%]|[^=]*:(?:\s|$))/.test(first.trim());
}

/** Reads lines of `db.pool=DEBUG  # comment` as the `categories` that they stand for. */
export function parseLevels(text: string, file: string): ConfigNode {
  const problems = new Problems();
  const categories = new Map<string, ConfigNode>();
  for (const [index, line] of text.split('\n').entries()) {
    const location = { file, line: index + 1 };
    for (const entry of line.replace(COMMENT, '').split(',')) {
      if (entry.trim() === '') continue;
      const [name = '', level = '', ...more] = entry.split('=').map(unquote);
      if (name === '' || level === '' || more.length > 0) {
        problems.add(
          location,
          `expected "category=level" or "${ROOT_NAME}=level"; got ${show(entry.trim())}`,
        );
      }
      // If a category appears twice, the last line wins.
      categories.delete(name);
      categories.set(name, { location, value: level });
    }
  }
  problems.throwIfAny();
  const location = { file };
  return { location, value: new Map([['categories', { location, value: categories }]]) };
}

function unquote(text: string): string {
  return text
    .trim()
    .replace(/^(["'])(.*)\1$/, '$2')
    .trim();
}
