import { existsSync, statSync } from 'node:fs';
import { isFixedLengthFile } from '@log/rotate';
import { FixedLengthFollower } from './fixed-length.js';
import { readHead, type OpenFile } from './open-file.js';
import { fileSegment, firstLineOf, isPlain, rangeSegment, type Segment } from './segment.js';

/** Follows a file while it is written, and remembers how far it has read. */
export class FileFollower {
  private offset = 0;
  private head: Buffer = Buffer.alloc(0);
  private readonly fixedLength: FixedLengthFollower;

  constructor(
    private readonly path: string,
    readonly file: OpenFile,
    onGap: (cause: string) => void,
  ) {
    this.fixedLength = new FixedLengthFollower(path, onGap);
  }

  /**
   * Returns what was appended since the last call. An unfinished line is held back unless `toEnd`.
   */
  advance(toEnd: boolean): Segment[] {
    const { file, path } = this;
    const size = file.size();
    const head = file.head();
    if (isFixedLengthFile(head)) {
      return this.isAtPath
        ? [{ path, size, pieces: () => [this.fixedLength.advance(file.chunks(0, size))] }]
        : [];
    }
    const segments: Segment[] = [];
    // The file may have been truncated and have grown again, so its first bytes are compared too.
    if (size < this.offset || !this.startsAs(head)) {
      segments.push(...this.restInCopy());
      this.offset = 0;
    }
    this.head = head;
    const start = this.offset;
    this.offset = toEnd || !isPlain(head) ? size : file.endOfLastLine(start, size);
    if (this.offset > start) segments.push(rangeSegment(path, file, start, this.offset));
    return segments;
  }

  get isAtPath(): boolean {
    const stats = statSync(this.path, { bigint: true, throwIfNoEntry: false });
    return stats !== undefined && this.file.is(stats);
  }

  hasGrown(): boolean {
    return !this.isAtPath || this.file.size() > this.offset;
  }

  firstLine(): Promise<string | undefined> {
    return firstLineOf(rangeSegment(this.path, this.file, 0, this.offset));
  }

  private startsAs(head: Buffer): boolean {
    return head.subarray(0, this.head.length).equals(this.head);
  }

  /** logrotate's `copytruncate` leaves what had not been read yet in `app.log.1`. */
  private restInCopy(): Segment[] {
    const path = `${this.path}.1`;
    const isCopy = existsSync(path) && this.startsAs(readHead(path));
    return isCopy ? [fileSegment(path, 0, this.offset)] : [];
  }
}
