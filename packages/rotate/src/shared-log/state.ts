import fs from 'node:fs';
import { closeQuietly, platform } from '@log/core/internal';
import { unlessMissing } from '@log/lock/internal';
import { STAMP, type Position } from '../log-files/archive-names.js';
import { statePath } from '../log-files/paths.js';
import { isWriterId } from '../log-files/writer-registry.js';
import { createAnew, openIfRegular, unlessDenied, writeAt } from '../util/fs.js';

/**
 * The state that a log's writers share. It is stored as JSON, so the keys must not change. Losing
 * it loses no record.
 */
export interface State {
  /** The inode of the live file. `since`, `runs` and `reportBytes` describe that file. */
  readonly file: string;
  /** The time of its first record, which decides its period. */
  readonly since: number;
  /** How many runs have written to it. */
  readonly runs: number;
  /** The total size of the system reports that the file starts with. */
  readonly reportBytes: number;
  /** The newest archive. */
  readonly last?: Position;
  /**
   * The id of the writer whose journal was last moved to the log. It may have died during the move.
   */
  readonly mover?: string;
}

const VERSION = 1;
/** The file has a fixed length, so that one write in place replaces it all, even on a full disk. */
const LENGTH = 256;
/** To look at the path is slower than to read the file, and only shows that it was deleted. */
const CHECK_PATH_EVERY_MS = 100;

export class StateFile {
  /** The state as last read or saved. It is used while the file is missing or damaged. */
  current: State = { file: '', since: 0, runs: 0, reportBytes: 0 };
  private readonly path: string;
  private readonly buffer = Buffer.alloc(16 * LENGTH);
  private text: string | undefined;
  private opened: { descriptor: number; inode?: bigint; isWritable: boolean } | undefined;
  private checkedAt = 0;

  constructor(livePath: string) {
    this.path = statePath(livePath, 'state.json');
  }

  /** Returns false if the file is missing or damaged. Throws if a newer version wrote it. */
  load(): boolean {
    const text = this.read();
    if (text === undefined) return false;
    if (text === this.text) return true;
    const { version, ...state } = parse(text);
    if (typeof version === 'number' && version > VERSION) {
      throw new Error(
        `${this.path} has format ${version}, and this version of @log/rotate knows only ${VERSION}`,
      );
    }
    if (!isState(state)) return false;
    this.current = state;
    this.text = text;
    return true;
  }

  /**
   * The caller must hold the log's lock. If the write throws, the change still applies in memory.
   */
  save(change: Partial<State>): void {
    this.current = { ...this.current, ...change };
    const text = `${JSON.stringify({ version: VERSION, ...this.current }).padEnd(LENGTH - 1)}\n`;
    if (!this.opened?.isWritable) {
      this.close();
      this.adopt(createAnew(this.path, 0o660), true);
    }
    if (this.opened) writeAt(this.opened.descriptor, Buffer.from(text, 'latin1'), 0);
    this.text = text;
  }

  close(): void {
    const { opened } = this;
    this.opened = undefined;
    if (opened !== undefined) closeQuietly(opened.descriptor);
  }

  private read(): string | undefined {
    if (!this.isOpenAtPath()) this.open();
    if (this.opened === undefined) return undefined;
    const length = fs.readSync(this.opened.descriptor, this.buffer, 0, this.buffer.length, 0);
    return this.buffer.toString('latin1', 0, length);
  }

  private isOpenAtPath(): boolean {
    const { opened } = this;
    if (opened === undefined) return false;
    if (platform.monotonic() - this.checkedAt < CHECK_PATH_EVERY_MS) return true;
    this.checkedAt = platform.monotonic();
    const isSame = (): boolean =>
      unlessMissing(() => fs.lstatSync(this.path, { bigint: true }))?.ino === opened.inode;
    return unlessDenied(isSame) ?? true;
  }

  /** A file that another user has left read-only is replaced at the next save. */
  private open(): void {
    const { O_RDONLY, O_RDWR } = fs.constants;
    this.close();
    const writable = unlessDenied(() => openIfRegular(this.path, O_RDWR));
    const descriptor = writable ?? openIfRegular(this.path, O_RDONLY);
    if (descriptor !== undefined) this.adopt(descriptor, descriptor === writable);
  }

  private adopt(descriptor: number, isWritable: boolean): void {
    this.opened = { descriptor, isWritable };
    this.opened.inode = fs.fstatSync(descriptor, { bigint: true }).ino;
    this.checkedAt = platform.monotonic();
  }
}

function parse(text: string): Record<string, unknown> {
  for (const candidate of [text, text.slice(0, LENGTH)]) {
    try {
      return { ...(JSON.parse(candidate) as object) };
    } catch {
      // The file is damaged, or the state was written over a longer text whose end remains.
    }
  }
  return {};
}

function isState(value: object): value is State {
  const { file, since, runs, reportBytes, last, mover } = value as State;
  return (
    typeof file === 'string' &&
    [since, runs, reportBytes].every((number) => Number.isSafeInteger(number)) &&
    (last === undefined || (STAMP.test(last?.stamp) && Number.isSafeInteger(last.number))) &&
    (mover === undefined || isWriterId(mover))
  );
}
