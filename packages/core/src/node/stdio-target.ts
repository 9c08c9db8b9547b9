import { fs } from '../platform/node-builtins.js';
import { afterWriting, bytesWrittenBefore, writeFully } from './file/descriptor.js';
import { appendLines, countForOneWrite } from './file/destination.js';
import type { Destination, LineTarget } from './file/destination.js';
import type { Lines } from './file/line-batch.js';

/** Standard output or standard error. If its reader stalls, the caller waits. */
export class StdioTarget implements LineTarget, Destination {
  private isPipe: boolean | undefined;
  private isTorn = false;

  constructor(
    private readonly descriptor: number,
    readonly eol: string,
  ) {}

  drain(lines: Lines): void {
    // A call is nearly always cut off as its write returns, and a stream cannot be read back.
    if (lines.move !== undefined) lines.drop(lines.move.count);
    if (this.isTorn) this.endTornLine();
    while (lines.count > 0) {
      const count = lines.count === 1 ? 1 : countForOneWrite(lines, this.mayBeShared());
      lines.beginMove({ count, inode: 0n, offset: 0 });
      appendLines(this, lines, count);
    }
  }

  append(bytes: Uint8Array): void {
    try {
      writeFully(this.descriptor, bytes, Infinity);
    } catch (error) {
      this.isTorn ||= bytesWrittenBefore(error) > 0;
      throw error;
    }
  }

  private endTornLine(): void {
    try {
      this.append(Buffer.from(this.eol));
    } catch (error) {
      throw afterWriting(0, error);
    }
    this.isTorn = false;
  }

  /** Node.js gives a child a socket where a shell would give it a pipe. */
  private mayBeShared(): boolean {
    if (this.isPipe === undefined) {
      const stats = fs.fstatSync(this.descriptor);
      this.isPipe = stats.isFIFO() || stats.isSocket();
    }
    return this.isPipe;
  }
}
