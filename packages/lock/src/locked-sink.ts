import type { CompleteSink, SinkInput } from '@log/core';
import { invalidOption } from '@log/core/extend';
import { wrapEntries, type Entry, type InnerEntrySink } from '@log/core/internal';
import { LOG_CALL_TIMEOUT, BestEffortLock } from './best-effort-lock.js';
import { fileLock, isPath, type FileLock } from './file-lock.js';

/**
 * Wraps a sink so that each record is written and flushed under a lock. Use it for a destination
 * that cannot take two writers at once.
 *
 * `lock` is a `fileLock`, or the path of one. If the lock is not acquired in time (one second, when
 * given by its path), the record is written without it.
 *
 * @example
 * ```ts
 * import { configure, stdoutSink } from '@log/core';
 * import { lockedSink } from '@log/lock';
 *
 * configure({ sinks: [lockedSink(stdoutSink(), 'run/stdout.lock')] });
 * ```
 */
export function lockedSink(sink: SinkInput, lock: FileLock | string | URL): CompleteSink {
  const handle = isPath(lock) ? fileLock(lock, { timeout: LOG_CALL_TIMEOUT }) : lock;
  if (typeof (handle as Partial<FileLock> | null)?.lockSync !== 'function') {
    throw invalidOption('lockedSink', 'lock', 'a fileLock, or the path of one', lock);
  }
  // Try the lock once, so that a bad path throws at set-up and not at the first record.
  if (!handle.held && handle.tryLock()) handle.unlock();

  const failures: unknown[] = [];
  const bestEffort = new BestEffortLock(handle, (error) => failures.push(error));
  let pendingWrites = 0;
  let mustRelease = false;

  function endWrite(): void {
    if (--pendingWrites > 0 || !mustRelease) return;
    mustRelease = false;
    bestEffort.release();
  }

  function write(entry: Entry, inner: InnerEntrySink): void {
    if (entry.levelValue < inner.lowest) return;
    // The lock is already held if an earlier write is pending, or if the program logs while holding
    // it.
    if (!handle.held) mustRelease = bestEffort.acquire();
    pendingWrites++;
    inner.offer(entry);
    const delivery = inner.flush();
    if (delivery === undefined) endWrite();
    else void delivery.then(endWrite);
    for (const error of failures.splice(0)) inner.fail(error);
  }

  return wrapEntries('lockedSink', sink, { write });
}
