import { closeSync, fstatSync, openSync, readSync, type BigIntStats } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { encodingOf } from '@log/core/internal';
import type { TextEncoding } from './decode.js';

const CHUNK_BYTES = 64 * 1024;
/**
 * Reads are synchronous, because the thread pool would cost more than the read. The event loop gets
 * to run after this many chunks.
 */
const CHUNKS_PER_TICK = 8;
/** This is enough for the longest header of a fixed-length file, even in UTF-16. */
const HEAD_BYTES = 8200;

const LINE_FEEDS: Readonly<Record<TextEncoding, Buffer>> = {
  'utf-8': Buffer.of(0x0a),
  'utf-16le': Buffer.of(0x0a, 0),
  'utf-16be': Buffer.of(0, 0x0a),
};

/** The first bytes of the file at a path. */
export function readHead(path: string): Buffer {
  const file = new OpenFile(path);
  try {
    return file.head();
  } finally {
    file.close();
  }
}

/** A regular file, read by position. It stays the same file when it is renamed or deleted. */
export class OpenFile {
  private readonly descriptor: number;
  /** In BigInts, because the file ids of NTFS pass 2^53. */
  private readonly stats: BigIntStats;

  constructor(path: string) {
    this.descriptor = openSync(path, 'r');
    this.stats = fstatSync(this.descriptor, { bigint: true });
  }

  is({ ino, dev }: BigIntStats): boolean {
    return ino === this.stats.ino && dev === this.stats.dev;
  }

  size(): number {
    return fstatSync(this.descriptor).size;
  }

  /** Reads enough of the start to detect the format, and to tell one log file from another. */
  head(): Buffer {
    return this.read(0, HEAD_BYTES);
  }

  async *chunks(start: number, end: number): AsyncGenerator<Buffer> {
    for (let offset = start, count = 1; offset < end; count++) {
      const chunk = this.read(offset, Math.min(CHUNK_BYTES, end - offset));
      if (chunk.length === 0) return;
      offset += chunk.length;
      yield chunk;
      if (count % CHUNKS_PER_TICK === 0) await setImmediate();
    }
  }

  /** Returns the offset after the last line feed between `start` and `end`, or else `start`. */
  endOfLastLine(start: number, end: number): number {
    const lineFeed = LINE_FEEDS[encodingOf(this.head())];
    const unit = lineFeed.length;
    for (end -= end % unit; end > start; end -= CHUNK_BYTES) {
      const from = Math.max(start, end - CHUNK_BYTES);
      const chunk = this.read(from, end - from);
      let offset = chunk.lastIndexOf(lineFeed);
      while (offset > 0 && offset % unit !== 0) offset = chunk.lastIndexOf(lineFeed, offset - 1);
      if (offset !== -1) return from + offset + unit;
    }
    return start;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private read(position: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, readSync(this.descriptor, buffer, 0, length, position));
  }
}
