import { Writable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { stripVTControlCharacters } from 'node:util';
import { log, type LevelInput, type Logger } from '@log/core';
import { checkLevel, checkOptions, is, logCall, reportError, type Rules } from '@log/core/extend';
import { onExit, treeOf } from '@log/core/internal';
import { isEchoOf, logFrom } from './echo.js';

export interface LineStreamOptions {
  /** Default: `log`. */
  logger?: Logger;
  /** The level of every line, or a function that chooses one for each. Default `'info'`. */
  level?: LevelInput | ((line: string) => LevelInput);
}

const RULES: Rules<LineStreamOptions> = { logger: is.logger, level: is.either(is.string, is.func) };

/** A line that has not ended by now is logged as it is, and goes on in the next record. */
const MAX_LINE_LENGTH = 256 * 1024;

/**
 * A stream that logs each line of the UTF-8 that is written to it. Give each source its own.
 *
 * @example
 * ```ts
 * import { spawn } from 'node:child_process';
 * import { getLogger } from '@log/core';
 * import { lineStream } from '@log/debug';
 *
 * const child = spawn('git', ['fetch']);
 * child.stderr.pipe(lineStream({ logger: getLogger('git'), level: 'warn' }));
 * ```
 */
export function lineStream(options: LineStreamOptions = {}): Writable {
  checkOptions('lineStream', options, RULES);
  const { logger = log, level = 'info' } = options;

  if (typeof level === 'string') checkLevel('lineStream', 'level', level, logger);
  return new LineStream(logger, typeof level === 'string' ? () => level : level);
}

class LineStream extends Writable {
  private readonly logger: Logger;
  private readonly levelOf: (line: string) => LevelInput;
  private readonly decoder = new StringDecoder();
  private unfinished = '';
  private cancelExitHook: (() => void) | undefined;

  constructor(logger: Logger, levelOf: (line: string) => LevelInput) {
    super();
    this.logger = logger;
    this.levelOf = levelOf;
  }

  /** An echo must be caught here: `Writable` would queue it, and pass it on as a new write. */
  override write(chunk: unknown, ...rest: unknown[]): boolean {
    const isEcho = isEchoOf(this);
    if (isEcho)
      reportError(this.logger, new Error('a sink writes to the lineStream that feeds it'));
    return super.write(isEcho ? '' : chunk, ...(rest as []));
  }

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    const lines = this.decoder.write(chunk).split('\n');
    lines[0] = this.unfinished + lines[0];
    this.unfinished = lines.pop() ?? '';
    for (const line of lines) this.log(line);
    if (this.unfinished.length >= MAX_LINE_LENGTH) this.logUnfinished();
    if (this.unfinished === '') this.stopWatchingExit();
    else this.cancelExitHook ??= onExit(() => this.finish());
    done();
  }

  override _final(done: () => void): void {
    this.finish();
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.finish();
    done(error);
  }

  private finish(): void {
    this.stopWatchingExit();
    this.unfinished += this.decoder.end();
    if (this.unfinished !== '') this.logUnfinished();
  }

  private stopWatchingExit(): void {
    this.cancelExitHook?.();
    this.cancelExitHook = undefined;
  }

  private logUnfinished(): void {
    const line = this.unfinished;
    this.unfinished = '';
    this.log(line);
  }

  private log(raw: string): void {
    const logger = this.logger;
    const line = stripVTControlCharacters(raw).replace(/^\ufeff|\r$/g, '');
    const message = (): string => treeOf(logger).policy.redactor.maskCredentials(line);
    const write = (): void => logCall(logger, this.chooseLevel(line), [message], write);
    logFrom(this, write);
  }

  private chooseLevel(line: string): LevelInput {
    try {
      return this.levelOf(line);
    } catch (error) {
      reportError(this.logger, error);
      return 'info';
    }
  }
}
