import type { CompleteSink, SinkInput } from '@log/core';
import { errorCode, invalidOption } from '@log/core/extend';
import { isOnStack, wrapEntries, type Entry, type InnerEntrySink } from '@log/core/internal';
import { LOG_CALL_TIMEOUT, BestEffortLock } from './best-effort-lock.js';
import { fileLock, isPath } from './file-lock.js';
import { Handle } from './handle.js';
import type { FileLock } from './interface.js';
import { coalescedMicrotask } from './microtask.js';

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
  // The program's own use of the handle must not be mistaken for a hold of a write that was cut off.
  const beforeLock = handle === lock && handle instanceof Handle ? handle.beforeLock : undefined;
  const deliveries = new Set<Promise<void>>();
  // Both are set before what they stand for, and stay set if a write is cut off.
  let isWriting = false;
  let mayHold = false;

  const queueRecovery = coalescedMicrotask(() => {
    isWriting = false;
    releaseIfDone();
  });

  function recover(): void {
    if (isWriting && !isOnStack(writeLocked)) isWriting = false;
    releaseIfDone();
  }

  function releaseIfDone(): void {
    if (mayHold && !isWriting && (deliveries.size === 0 || !handle.held)) release();
  }

  function release(): void {
    try {
      handle.unlock();
    } catch (error) {
      // After a stack overflow the hold may remain. The handle itself retries what the system refused.
      if (error instanceof RangeError && errorCode(error) === undefined) throw error;
      failures.push(error);
    }
    mayHold = false;
    beforeLock?.delete(recover);
  }

  function deliver(entry: Entry, inner: InnerEntrySink): void {
    inner.offer(entry);
    const delivery: Promise<void> | undefined = inner.flush()?.then(() => {
      if (delivery) deliveries.delete(delivery);
      releaseIfDone();
    });
    if (delivery) deliveries.add(delivery);
  }

  function writeLocked(entry: Entry, inner: InnerEntrySink): void {
    queueRecovery();
    isWriting = true;
    // The lock is already held if an earlier write is pending, or if the program logs while holding
    // it.
    if (!handle.held) {
      beforeLock?.add(recover);
      mayHold = true;
      if (!bestEffort.acquire()) release();
    }
    deliver(entry, inner);
    isWriting = false;
    releaseIfDone();
  }

  function write(entry: Entry, inner: InnerEntrySink): void {
    if (entry.levelValue < inner.lowest) return;
    recover();
    if (isWriting) return deliver(entry, inner);
    writeLocked(entry, inner);
    for (const error of failures.splice(0)) inner.fail(error);
  }

  return wrapEntries('lockedSink', sink, { write });
}
