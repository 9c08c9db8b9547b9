import { debug } from '../../errors/diagnostics.js';
import { errorCode, errorMessage } from '../../errors/thrown.js';
import { fs, sleepSync } from '../../platform/node-builtins.js';

const FIRST_PAUSE_MS = 0.25;
const MAX_PAUSE_MS = 50;

/**
 * Writes all of `bytes`, through short writes and a full pipe. It gives up when nothing could be
 * written for `maxWaitMs`. An error tells `bytesWrittenBefore` how far it got.
 */
export function writeFully(descriptor: number, bytes: Uint8Array, maxWaitMs: number): void {
  let written = 0;
  let waited = 0;
  try {
    while (written < bytes.length) {
      const count = writeSome(descriptor, bytes, written);
      written += count;
      if (count > 0) waited = 0;
      else if (waited < maxWaitMs) waited += pause(waited);
      else throw Object.assign(new Error('EAGAIN: its reader takes nothing'), { code: 'EAGAIN' });
    }
  } catch (error) {
    throw afterWriting(written, error);
  }
}

function writeSome(descriptor: number, bytes: Uint8Array, start: number): number {
  try {
    return fs.writeSync(descriptor, bytes, start, bytes.length - start);
  } catch (error) {
    if (errorCode(error) === 'EAGAIN' || errorCode(error) === 'EINTR') return 0;
    throw error;
  }
}

/** Sleeps a little longer than all earlier pauses together, and returns for how long. */
export function pause(waitedMs: number): number {
  const milliseconds = Math.min(waitedMs + FIRST_PAUSE_MS, MAX_PAUSE_MS);
  sleepSync(milliseconds);
  return milliseconds;
}

/** Marks an error with the number of bytes that were written before it. */
export function afterWriting(written: number, error: unknown): unknown {
  return Object.assign(error as Error, { written });
}

export function bytesWrittenBefore(error: unknown): number {
  return (error as { written?: number } | undefined)?.written ?? 0;
}

/** The descriptor is gone even if `close` fails, and what was written cannot be taken back. */
export function closeQuietly(descriptor: number): void {
  try {
    fs.closeSync(descriptor);
  } catch (error) {
    debug(`a file could not be closed: ${errorMessage(error)}`);
  }
}

const MAX_HELD_MS = 250;
const CODES_OF_A_HELD_FILE: readonly unknown[] = ['EBUSY', 'EPERM', 'EACCES'];

/** On Windows, a virus scanner or an indexer holds a file for a moment after each change. */
export function retryWhileHeld<Result>(operation: () => Result): Result {
  for (let waited = 0; ; waited += pause(waited)) {
    try {
      return operation();
    } catch (error) {
      const isHeld =
        process.platform === 'win32' && CODES_OF_A_HELD_FILE.includes(errorCode(error));
      if (!isHeld || waited >= MAX_HELD_MS) throw error;
    }
  }
}
