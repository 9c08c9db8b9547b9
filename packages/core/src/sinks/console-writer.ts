import { LEVELS } from '../levels/level.js';
import type { Entry } from '../record/entry.js';
import { escapeControls } from '../strings/escape.js';
import { underscored, type Fields } from '../values/members.js';
import { reopeningSink } from './reopening-sink.js';
import type { CompleteSink, SinkOptions } from './sink.js';

type Method = 'debug' | 'info' | 'warn' | 'error';

/**
 * A sink that calls `console` with what `argumentsOf` makes of each record. It stands apart from
 * `consoleSink` so that a bundle with only the default sink has no format that it does not use.
 */
export function createConsoleSink(
  options: SinkOptions,
  argumentsOf: (entry: Entry) => unknown[],
): CompleteSink {
  return reopeningSink('console', options, () => ({
    write(entry) {
      // Looked up now, since test runners replace these methods.
      console[methodFor(entry.levelValue)](...argumentsOf(entry));
    },
    flush() {},
    close() {},
  }));
}

/** Not `console.trace`, which would add a stack. */
function methodFor(levelValue: number): Method {
  if (levelValue >= LEVELS.error.value) return 'error';
  if (levelValue >= LEVELS.warn.value) return 'warn';
  return levelValue >= LEVELS.info.value ? 'info' : 'debug';
}

/** A heading, and the fields as an object that a browser's tools can unfold. */
export function browserArguments(entry: Entry): unknown[] {
  const { level, logger, msg, fields, tags, src } = entry.snapshot();
  const heading = escapeControls([level.toUpperCase(), logger, msg].filter(Boolean).join('  '));
  const details: Fields = { ...fields };
  const add = (name: string, value: unknown): void => {
    details[Object.hasOwn(details, name) ? underscored(name, details) : name] = value;
  };
  if (tags.length > 0) add('tags', tags);
  if (src !== undefined) add('src', src);
  if (Object.keys(details).length === 0) return [heading];
  // Before a further argument, the console would read `%c` or `%s` in the message as a directive.
  return [heading.replaceAll('%', '%%'), details];
}
