import { consoleOutput } from '../formats/output.js';
import { aBuiltInLevel } from '../levels/level.js';
import { checkOptions } from '../options/check.js';
import type { Rules } from '../options/rule.js';
import * as is from '../options/rules.js';
import { isTerminal } from '../platform/node-builtins.js';
import { LINE_SINK_RULES, type LineSinkOptions } from '../sinks/line-options.js';
import type { CompleteSink } from '../sinks/sink.js';
import { byteSink } from './byte-sink.js';
import type { LineTarget } from './file/destination.js';
import { writerFor, type FlushOptions } from './file/durability.js';
import { pm2WriterFor } from './pm2/choose-writer.js';
import { StdioTarget } from './stdio-target.js';

export interface ConsoleSinkOptions extends LineSinkOptions, FlushOptions {
  /** Default `'written'`. */
  durability?: 'written' | 'buffered';
}

export const STDIO_RULES: Rules<ConsoleSinkOptions> = {
  ...LINE_SINK_RULES,
  durability: is.oneOf('written', 'buffered'),
  flushLevel: aBuiltInLevel,
};

/**
 * Writes to standard output. If its reader stalls, the caller waits, and nothing is lost.
 *
 * @example
 * ```ts
 * import { configure, stdoutSink } from '@log/core';
 *
 * configure({ sinks: [stdoutSink({ format: 'logfmt' })] });
 * ```
 */
export function stdoutSink(options: ConsoleSinkOptions = {}): CompleteSink {
  return descriptorSink('stdout', 1, options);
}

/**
 * As `stdoutSink`, to standard error.
 *
 * @example
 * ```ts
 * import { configure, stderrSink } from '@log/core';
 *
 * configure({ sinks: [stderrSink({ level: 'warn', format: 'text' })] });
 * ```
 */
export function stderrSink(options: ConsoleSinkOptions = {}): CompleteSink {
  return descriptorSink('stderr', 2, options);
}

function descriptorSink(
  name: 'stdout' | 'stderr',
  descriptor: number,
  options: ConsoleSinkOptions,
): CompleteSink {
  checkOptions(`${name}Sink`, options, STDIO_RULES);
  const openPm2Writer = pm2WriterFor(name, descriptor);
  if (openPm2Writer)
    return byteSink(name, options, consoleOutput(false, options.eol), openPm2Writer);
  const terminal = isTerminal(descriptor);
  const output = consoleOutput(terminal, options.eol);
  // Windows reads bytes that are written straight to a console in its own code page, not as UTF-8.
  const target =
    terminal && process.platform === 'win32'
      ? streamTarget(name)
      : new StdioTarget(descriptor, output.eol);
  return byteSink(name, options, output, (host) => writerFor(target, options, host));
}

function streamTarget(name: 'stdout' | 'stderr'): LineTarget {
  return {
    drain(lines) {
      process[name].write(Buffer.from(lines.view(lines.count)));
      lines.drop(lines.count);
    },
  };
}
