import { promisify } from 'node:util';
import { deflateRaw, inflateRaw } from 'node:zlib';

const [deflate, inflate] = [promisify(deflateRaw), promisify(inflateRaw)];

/** A compressed run of lines from one file. */
export interface Block {
  /** The name of the file in the bundle. */
  readonly name: string;
  readonly lines: number;
  readonly size: number;
  readonly packed: Buffer;
}

/** The blocks that the store holds for one log. */
export interface StoredLog {
  readonly path: string;
  /** Consecutive blocks, oldest first. */
  readonly blocks: Block[];
  packedSize: number;
  /** The index in `blocks` at which the next block of the current piece is inserted. */
  insertIndex: number;
  /** Whether older records were dropped to stay within the capacity. */
  isTruncated: boolean;
}

/**
 * Holds the newest lines of several logs, up to a total compressed size. It drops the oldest blocks
 * of the largest log first, so a busy log cannot push out a quiet one.
 */
export class BlockStore {
  readonly storedLogs: StoredLog[] = [];
  private used = 0;

  constructor(private capacity: number) {}

  addLog(path: string): StoredLog {
    const storedLog = { path, blocks: [], packedSize: 0, insertIndex: 0, isTruncated: false };
    this.storedLogs.push(storedLog);
    return storedLog;
  }

  /** Call this before adding a run of blocks that is older than all the log's stored blocks. */
  beginPiece(storedLog: StoredLog): void {
    storedLog.insertIndex = 0;
  }

  async add(storedLog: StoredLog, name: string, lines: readonly string[]): Promise<void> {
    if (lines.length === 0) return;
    const text = Buffer.from(`${lines.join('\n')}\n`);
    // A copy, because zlib's result is a view of a larger buffer.
    const packed = Buffer.from(await deflate(text));
    storedLog.blocks.splice(storedLog.insertIndex++, 0, {
      name,
      lines: lines.length,
      size: text.length,
      packed,
    });
    storedLog.packedSize += packed.length;
    this.used += packed.length;
    this.evictOldest();
  }

  /** Drops at least `bytes` bytes, or all that is left. Returns false if the store was empty. */
  shrinkBy(bytes: number): boolean {
    if (this.used === 0) return false;
    this.capacity = Math.max(this.used - bytes, 0);
    this.evictOldest();
    return true;
  }

  private evictOldest(): void {
    while (this.used > this.capacity) {
      const storedLog = this.storedLogs.reduce((a, b) => (b.packedSize > a.packedSize ? b : a));
      const freed = storedLog.blocks.shift()?.packed.length ?? 0;
      storedLog.insertIndex = Math.max(storedLog.insertIndex - 1, 0);
      storedLog.isTruncated = true;
      storedLog.packedSize -= freed;
      this.used -= freed;
    }
  }
}

export function textOf({ packed }: Block): Promise<Buffer> {
  return inflate(packed);
}
