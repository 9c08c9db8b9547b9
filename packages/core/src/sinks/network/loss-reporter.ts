import { errorMessage, withCodeOf } from '../../errors/thrown.js';
import { maskCredentials } from '../../redaction/credentials.js';
import type { SinkHost } from '../protocol.js';
import type { QueuedBatch } from './batch.js';

/** Tells the host what goes wrong, and hands it the records that are given up. */
export class LossReporter {
  /** Why delivery fails at present, if it does. */
  private cause: unknown;
  private reportedCause = '';
  private overflow: { readonly error: Error; count: number } | undefined;
  /** For each queued record that announces a loss, by its number, how many it stands for. */
  private readonly announcements = new Map<number, number>();

  constructor(public host: SinkHost) {}

  /** Each new cause is reported once, but not a single failure after which the retry succeeds. */
  noteFailure(cause: unknown, isRepeated: boolean): void {
    this.cause = cause;
    if (!isRepeated || describe(cause) === this.reportedCause) return;
    this.reportedCause = describe(cause);
    this.host.fail(explain('cannot deliver, and keeps trying', cause));
  }

  noteSuccess(): void {
    this.cause = undefined;
    this.reportedCause = '';
  }

  /** Counts a record for which the queue had no room, and returns the error to throw for it. */
  noteOverflow(capacity: number): Error {
    this.overflow ??= {
      error: explain(`the queue of ${capacity} bytes is full`, this.cause),
      count: 0,
    };
    this.overflow.count++;
    return this.overflow.error;
  }

  /** If this record is given up in its turn, the count that it carries must stand. */
  noteAnnouncement(number: number, lost: number): void {
    this.announcements.set(number, lost);
  }

  /** Called when nothing is queued any more. */
  reportTotals(): void {
    const { overflow } = this;
    this.overflow = undefined;
    this.announcements.clear();
    if (overflow) this.host.fail(new Error(`the queue had no room for ${records(overflow.count)}`));
  }

  giveUp(batches: readonly QueuedBatch[], reason: string, cause: unknown = this.cause): void {
    let length = 0;
    for (const { first, end, count } of batches) {
      length += count;
      for (const [number, lost] of this.announcements) {
        if (number >= first && number < end) length += lost - 1;
      }
    }
    if (length === 0) return;
    this.host.fail(explain(`gave up ${records(length)}: ${reason}`, cause), {
      length,
      *[Symbol.iterator]() {
        for (const batch of batches) yield* batch.records();
      },
    });
  }

  noteRejection(count: number, cause: unknown): void {
    const outcome = count > 0 ? `dropped ${records(count)}` : 'warns';
    this.host.fail(explain(`the server ${outcome}`, cause), count);
  }
}

/** It keeps only the text and the code of `cause`, whose other members may hold credentials. */
function explain(what: string, cause: unknown): Error {
  if (cause === undefined) return new Error(what);
  return withCodeOf(cause, new Error(`${what}: ${describe(cause)}`));
}

function describe(cause: unknown): string {
  // A host with several addresses fails with an AggregateError that has no message.
  const { errors } = Object(cause) as { errors?: unknown };
  const causes: unknown[] = Array.isArray(errors) && errors.length > 0 ? errors : [cause];
  return maskCredentials(causes.map(errorMessage).join('; '));
}

function records(count: number): string {
  return count === 1 ? '1 record' : `${count} records`;
}
