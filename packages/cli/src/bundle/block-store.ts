import { promisify } from 'node:util';
import { deflateRaw, inflateRaw } from 'node:zlib';

const [deflate, inflate] = [promisify(deflateRaw), promisify(inflateRaw)];

/** Some lines of one file, compressed. */
export interface Block {
  /** The name of the file in the bundle. */
  readonly name: string;
  readonly lines: number;
  readonly size: number;
  readonly packed: Buffer;
}

/** What is kept of one log. */
export interface StoredLog {
  readonly path: string;
  /** Oldest first, without a hole. */
  readonly blocks: Block[];
  packedSize: number;
  /** Where the next block of the current piece goes. */
  insertIndex: number;
  /** Whether older records had to give way. */
  isTruncated: boolean;
}

/**
 * Holds the newest lines of several logs within a compressed size. The log that takes most room
 * gives way first, so a busy one cannot push out a quiet one.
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

  /** The blocks that follow are older than all that the shelf has. */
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

  /** Gives up at least so many bytes. Returns false if it has none. */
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
