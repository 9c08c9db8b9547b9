import { errorCode } from '../../errors/thrown.js';
import { fs, sleepSync } from '../../platform/node-builtins.js';

const MAX_PAUSE_MS = 50;

/**
 * Writes all of `bytes`, through short writes and a full pipe.
 * An error tells `bytesWrittenBefore` how far it got.
 */
export function writeFully(descriptor: number, bytes: Uint8Array): void {
  let written = 0;
  let pause = 0.25;
  while (written < bytes.length) {
    try {
      written += fs.writeSync(descriptor, bytes, written, bytes.length - written);
      pause = 0.25;
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw Object.assign(error as Error, { written });
      sleepSync(pause);
      pause = Math.min(pause * 2, MAX_PAUSE_MS);
    }
  }
}

export function bytesWrittenBefore(error: unknown): number {
  return (error as { written?: number } | undefined)?.written ?? 0;
}
