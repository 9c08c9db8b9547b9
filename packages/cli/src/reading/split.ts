import type { Chunks } from './decode.js';

/** This is above core's default limit for a record. A longer line is split, to bound memory. */
export const MAX_LINE_BYTES = 5 * 1024 * 1024;

const [ZERO, LINE_FEED, CARRIAGE_RETURN] = [0x00, 0x0a, 0x0d];

/**
 * Splits UTF-8 into lines without their endings, and drops blank lines. Each line is decoded
 * separately, because a slice of one big string would keep the whole string in memory.
 */
export async function* splitLines(chunks: Chunks | Buffer[]): AsyncGenerator<string[]> {
  const splitter = new Splitter();
  try {
    for await (const chunk of chunks) yield splitter.split(chunk);
  } catch (error) {
    yield splitter.finish();
    throw error;
  }
  yield splitter.finish();
}

class Splitter {
  private lines: string[] = [];
  /** The start of a line whose end has not come yet. */
  private partial: Buffer[] = [];
  private partialSize = 0;
  /** A power loss, or logrotate's `copytruncate`, leaves a run of zeros in front of a record. */
  private zeros = 0;

  split(chunk: Buffer): string[] {
    for (let start = 0; start < chunk.length;) {
      if (this.partialSize === 0) start = this.skipZeros(chunk, start);
      const end = chunk.indexOf(LINE_FEED, start);
      if (end === -1) {
        this.keep(chunk.subarray(start));
        break;
      }
      if (this.partialSize === 0) this.add(chunk, start, end);
      else {
        this.keep(chunk.subarray(start, end));
        this.addPartial();
      }
      start = end + 1;
    }
    return this.lines.splice(0);
  }

  finish(): string[] {
    this.noteZeros();
    this.addPartial();
    return this.lines.splice(0);
  }

  private skipZeros(chunk: Buffer, start: number): number {
    for (; chunk[start] === ZERO; start++) this.zeros++;
    if (start < chunk.length) this.noteZeros();
    return start;
  }

  private noteZeros(): void {
    if (this.zeros > 0) this.lines.push(`[zero bytes: ${this.zeros}]`);
    this.zeros = 0;
  }

  private keep(bytes: Buffer): void {
    if (this.partialSize + bytes.length > MAX_LINE_BYTES) {
      const character = bytes.findIndex((byte) => (byte & 0xc0) !== 0x80);
      this.partial.push(bytes.subarray(0, Math.max(character, 0)));
      this.addPartial();
      bytes = bytes.subarray(Math.max(character, 0));
    }
    this.partial.push(bytes);
    this.partialSize += bytes.length;
  }

  private addPartial(): void {
    const line = Buffer.concat(this.partial);
    this.partial = [];
    this.partialSize = 0;
    this.add(line, 0, line.length);
  }

  private add(bytes: Buffer, start: number, end: number): void {
    while (end > start && bytes[end - 1] === CARRIAGE_RETURN) end--;
    // A byte-order mark.
    if (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
    const text = bytes.toString('utf8', start, end);
    if (text.trim() !== '') this.lines.push(text);
  }
}
