import { errorMessage } from '@log/core/extend';
import { debug, LineBatch, type Lines } from '@log/core/internal';
import { remove } from '../util/fs.js';
import type { JournalFile } from './journal-file.js';
import { MAX_RECORDS, type Cursor } from './layout.js';

export type Move = NonNullable<Lines['move']>;

/** A writer's batch, of which a file has a copy that is recoverable after every single step. */
export abstract class Journal extends LineBatch {
  abstract readonly kind: 'mapped' | 'written';
  /** Whether a write to its file has failed. */
  hasFailed = false;
  /** Once it is false, the journal takes no more lines. Those that it has can still be moved. */
  protected isUsable = true;

  /** `writer` is the id of the writer that it belongs to. */
  constructor(
    readonly writer: string,
    protected readonly file: JournalFile,
    capacity: number,
    bytes?: Uint8Array,
  ) {
    super(capacity, bytes);
  }

  /** The last entry of an index is kept for the warning that a recovery adds. */
  override hasRoomFor(line: Uint8Array): boolean {
    return this.isUsable && this.added < MAX_RECORDS - 1 && super.hasRoomFor(line);
  }

  /** Adds a line for which there is room. Returns false if the file did not take it. */
  abstract commit(line: Uint8Array, time: number): boolean;

  /** Looks at the file, and returns whether the journal can take lines for a moment more. */
  check(): boolean {
    return (this.isUsable &&= this.file.isIntact());
  }

  override beginMove(move: Move): void {
    super.beginMove(move);
    this.saveCursor({ moving: this.dropped + move.count, inode: move.inode, offset: move.offset });
  }

  override drop(count: number): void {
    const done = this.dropped + count;
    const isSaved = this.saveCursor(
      done < this.added
        ? { done, moving: done }
        : { base: (this.passed + done) | 0, done: 0, moving: 0 },
    );
    super.drop(count);
    // A recovery must not bring back what the log has already.
    if (!isSaved && count > 0) this.withdraw();
  }

  /** Leaves the lines to a recovery. Returns false if the file does not have them. */
  abandon(): boolean {
    if (!this.file.isIntact()) return false;
    this.stop();
    this.attempt(() => this.file.disown(false));
    this.file.close();
    return true;
  }

  /** Deletes the file, or else marks it as holding nothing. The lines stay in memory. */
  remove(): void {
    this.withdraw();
    this.file.close();
  }

  protected stop(): void {
    this.isUsable = false;
  }

  protected noteFailure(error: unknown): false {
    debug(`${this.file.path} is given up: ${errorMessage(error)}`);
    this.hasFailed = true;
    this.isUsable = false;
    return false;
  }

  /** A file that can be neither deleted nor marked stays open, since a recovery will find its lines. */
  private withdraw(): void {
    const { file } = this;
    this.stop();
    if (this.attempt(() => remove(file.path)) || this.attempt(() => file.disown(true)))
      file.close();
  }

  private saveCursor(change: Partial<Cursor>): boolean {
    return this.attempt(() => this.file.saveCursor(change));
  }

  private attempt(step: () => void): boolean {
    try {
      step();
      return true;
    } catch (error) {
      return this.noteFailure(error);
    }
  }
}
