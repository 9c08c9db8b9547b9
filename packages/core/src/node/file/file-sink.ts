import { wrapError } from '../../errors/thrown.js';
import { aBuiltInLevel } from '../../levels/level.js';
import { checkOptions } from '../../options/check.js';
import type { Rules } from '../../options/rule.js';
import * as is from '../../options/rules.js';
import { LINE_SINK_RULES, type LineSinkOptions } from '../../sinks/line-options.js';
import type { CompleteSink } from '../../sinks/sink.js';
import { byteSink, fileOutput, type ByteHost, type ByteWriter } from '../byte-sink.js';
import { writerFor, type Durability, type FlushOptions } from './durability.js';
import { FileTarget } from './file-target.js';
import { PathTemplate } from './path-template.js';
import { templatedWriter } from './templated-writer.js';

export interface FileSinkOptions extends LineSinkOptions, FlushOptions {
  /** Default `'written'`. */
  durability?: Durability;
  /** `false` empties a file when the sink first opens it. */
  append?: boolean;
  /** `false` opens and closes the file for each write. */
  keepOpen?: boolean;
  /** The permissions of a new file. Default `0o640`. */
  mode?: number;
  /** The zone of `{date}` and `{start}`. Default: the host's. */
  timeZone?: string;
}

export const FILE_SINK_RULES: Rules<FileSinkOptions> = {
  ...LINE_SINK_RULES,
  durability: is.oneOf('buffered', 'written', 'synced'),
  flushLevel: aBuiltInLevel,
  append: is.boolean,
  keepOpen: is.boolean,
  mode: is.integer(0, 0o777),
  timeZone: is.timeZone,
};

/**
 * Appends to a file, whose path may hold `{date}`, `{start}`, `{pid}` and `{logger}`.
 *
 * @example
 * ```ts
 * import { configure, fileSink } from '@log/core';
 *
 * configure({ sinks: [fileSink('logs/app-{date}.log', { level: 'warn' })] });
 * ```
 */
export function fileSink(path: string | URL, options: FileSinkOptions = {}): CompleteSink {
  checkOptions('fileSink', options, FILE_SINK_RULES);
  const template = new PathTemplate('fileSink', path, options.timeZone);
  const { mode, keepOpen, eol = '\n' } = options;
  const settings = { mode, keepOpen, eol, isSynced: options.durability === 'synced' };
  // A file may be closed and opened again, and must not be emptied twice.
  const emptied = options.append === false ? new Set<string>() : undefined;

  return fileByteSink('fileSink', `file ${String(path)}`, options, (host) =>
    templatedWriter(template, host, (name, isBrief) => {
      const file = new FileTarget(name, settings);
      file.prepare(emptied?.has(name) === false);
      emptied?.add(name);
      return writerFor(file, isBrief ? {} : options, host);
    }),
  );
}

/** A `byteSink` for a file. If `open` fails at set-up, the error keeps the system's `code`. */
export function fileByteSink(
  caller: string,
  name: string,
  options: LineSinkOptions,
  open: (host: ByteHost) => ByteWriter,
): CompleteSink {
  try {
    return byteSink(name, options, fileOutput(options), open);
  } catch (error) {
    throw wrapError(`${caller}: cannot write to "path"`, error);
  }
}
