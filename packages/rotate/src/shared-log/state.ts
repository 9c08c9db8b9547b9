import fs from 'node:fs';
import { monotonic } from '@log/core/internal';
import { unlessMissing } from '@log/lock/internal';
import { STAMP, type Position } from '../log-files/archive-names.js';
import { statePath } from '../log-files/paths.js';
import { withFile } from '../util/fs.js';
import { isWriterId } from '../log-files/writer-registry.js';

/** What the writers of a log tell each other. All of it can be lost without losing a record. */
export interface State {
  /** The inode of the live file that the next three describe. */
  readonly file: string;
  /** The time of its first record, which decides its period. */
  readonly since: number;
  /** How many runs have written to it. */
  readonly runs: number;
  /** The size at which it holds nothing but system reports. */
  readonly reportBytes: number;
  /** The newest archive. */
  readonly last?: Position;
  /** The journal from which records were last moved. Its writer may have died doing so. */
  readonly mover?: string;
}

const VERSION = 1;
/** Always the same, so that one write in place replaces it all, even on a full disk. */
const LENGTH = 256;
/** Opening the file costs more than reading it, and finds out only whether it was deleted. */
const REOPEN_EVERY_MS = 100;

export class StateFile {
  /** As last read or saved. It stands in while the file is missing or damaged. */
  current: State = { file: '', since: 0, runs: 0, reportBytes: 0 };
  readonly #path: string;
  readonly #buffer = Buffer.alloc(16 * LENGTH);
  #text: string | undefined;
  #descriptor: number | undefined;
  #openedAt = 0;

  constructor(livePath: string) {
    this.#path = statePath(livePath, 'state.json');
  }

  /** False if there is nothing to read. Throws if a newer version wrote it. */
  load(): boolean {
    const text = this.#read();
    if (text === undefined) return false;
    if (text === this.#text) return true;
    const { version, ...state } = parse(text);
    if (typeof version === 'number' && version > VERSION) {
      throw new Error(
        `${this.#path} has format ${version}, and this version of @log/rotate knows only ${VERSION}`,
      );
    }
    if (!isState(state)) return false;
    this.current = state;
    this.#text = text;
    return true;
  }

  /** Call under the lock. If it throws, this writer alone knows of the change. */
  save(change: Partial<State>): void {
    this.current = { ...this.current, ...change };
    const text = `${JSON.stringify({ version: VERSION, ...this.current }).padEnd(LENGTH - 1)}\n`;
    this.close();
    const { O_WRONLY, O_CREAT } = fs.constants;
    withFile(this.#path, O_WRONLY | O_CREAT, (file) => fs.writeSync(file, text, 0), 0o660);
    this.#text = text;
  }

  close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  #read(): string | undefined {
    if (this.#descriptor === undefined || monotonic() - this.#openedAt > REOPEN_EVERY_MS) {
      this.close();
      this.#descriptor = unlessMissing(() => fs.openSync(this.#path, 'r'));
      this.#openedAt = monotonic();
      if (this.#descriptor === undefined) return undefined;
    }
    const length = fs.readSync(this.#descriptor, this.#buffer, 0, this.#buffer.length, 0);
    return this.#buffer.toString('latin1', 0, length);
  }
}

function parse(text: string): Record<string, unknown> {
  for (const candidate of [text, text.slice(0, LENGTH)]) {
    try {
      return { ...(JSON.parse(candidate) as object) };
    } catch {
      // Damaged, or saved over something longer.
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
