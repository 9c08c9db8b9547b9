import fs from 'node:fs';
import { appendLines, debug, endsInMidLine, OpenFile, type Lines } from '@log/core/internal';

/**
 * Lines that survive their writer's death, and record where they were being written for recovery.
 */
export interface DurableLines extends Lines {
  /** The id of the writer whose journal holds them. */
  readonly writer: string;
  /** Notes that the first `count` lines are about to be written to an inode, at `offset` or later. */
  beginMove(count: number, inode: bigint, offset: number): void;
}

interface LiveFileSettings {
  readonly mode?: number;
  readonly isSynced?: boolean;
  readonly eol?: string;
}

/** The file that is currently at the log's path, as opposed to its archives. */
export class LiveFile {
  /** The file's size at the last `follow`, plus what this writer has appended since. */
  size = 0;
  private readonly settings: LiveFileSettings;
  private readonly eol: Uint8Array;
  private file: OpenFile | undefined;
  /** The size after this writer's last write. If `size` equals it, the last line is complete. */
  private ownEnd = 0;

  constructor(
    readonly path: string,
    settings: LiveFileSettings,
  ) {
    this.settings = settings;
    this.eol = Buffer.from(settings.eol ?? '\n');
  }

  get inode(): bigint {
    return this.open().stats.ino;
  }

  get modifiedAt(): number {
    return fs.fstatSync(this.open().descriptor).mtimeMs;
  }

  /** Updates `size`, and reopens the path if the file has been rotated or deleted. */
  follow(): void {
    const size = this.file?.sizeAtPath();
    if (size !== undefined) this.size = size;
    else {
      this.close();
      this.open();
    }
  }

  /** Lets the next record start on a fresh line, if a writer died or ran out of space in mid-line. */
  endTornLine(): void {
    if (this.size === this.ownEnd || !endsInMidLine(this.open().descriptor, this.size)) return;
    debug(`${this.path} ends in a torn line`);
    this.append(this.eol);
  }

  append(bytes: Uint8Array): void {
    this.open().append(bytes);
    this.ownEnd = this.size += bytes.length;
  }

  /** Moves the first `count` lines to the file. */
  appendBatch(lines: Lines | DurableLines, count: number): void {
    if ('beginMove' in lines) lines.beginMove(count, this.inode, this.size);
    appendLines(this, lines, count);
  }

  close(): void {
    const file = this.file;
    this.file = undefined;
    file?.close();
  }

  private open(): OpenFile {
    if (this.file) return this.file;
    const file = new OpenFile(this.path, this.settings, 'a+');
    if (!file.stats.isFile()) {
      file.close();
      throw new Error(`${this.path} is not a regular file, so it cannot rotate`);
    }
    this.size = Number(file.stats.size);
    this.ownEnd = 0;
    return (this.file = file);
  }
}
