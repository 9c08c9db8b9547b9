import { platform } from '../../platform/index.js';
import type { StartTimer } from '../../platform/platform.js';
import { onExit } from '../../thread/exit.js';
import { NaturalExit } from '../natural-exit.js';
import { Backoff } from './backoff.js';
import type { QueuedBatch } from './batch.js';
import type { LossReporter } from './loss-reporter.js';
import { Queue } from './queue.js';
import { asFailure } from './send-result.js';
import type { SendFailure, Transport } from './transport.js';

export interface BatchSenderSettings {
  readonly queueSize: number;
  readonly deadline: number;
  readonly timeout: number;
}

/** Someone who waits until the records below `mark` have left the queue. */
interface Waiter {
  readonly mark: number;
  readonly needsConfirmation: boolean;
  readonly release: () => void;
  /** Starts timers that last as long as the waiter's request. */
  readonly startTimer: StartTimer;
}

type CancelTimer = () => void;

interface Attempt {
  /** What is being sent; `undefined` while what was sent is being confirmed. */
  readonly batch: QueuedBatch | undefined;
  readonly startedAt: number;
  readonly controller: AbortController;
  readonly cancelTimeout: CancelTimer;
}

/** How long a record waits for others to share its batch. */
const LINGER_MS = 10;
const AGEING_MS = 500;
const DEFAULT_BATCH_BYTES = 128 * 1024;

/**
 * Takes the queue to the transport, one batch at a time and in order. Only a waiter's timer keeps
 * the process alive, so `beforeExit` can come between any two attempts.
 */
export class BatchSender {
  private readonly queue: Queue;
  private readonly backoff = new Backoff();
  private readonly waiters = new Set<Waiter>();
  private readonly naturalExit: NaturalExit;
  /** Delivery must not run in, and hold on to, the context of the request that logged first. */
  private readonly inSetUpContext = platform.captureAsyncContext();
  private attempt: Attempt | undefined;
  private cancelNextAttempt: CancelTimer | undefined;
  private cancelAgeing: CancelTimer | undefined;
  /** Set while the queue holds anything. */
  private cancelExitHook: (() => void) | undefined;
  private isSendingSync = false;

  constructor(
    private readonly transport: Transport,
    private readonly settings: BatchSenderSettings,
    private readonly losses: LossReporter,
  ) {
    transport.onBreak?.((error) => this.onBreak(error));
    this.queue = new Queue(settings.queueSize, transport.batchSize ?? DEFAULT_BATCH_BYTES);
    this.naturalExit = new NaturalExit(settings.deadline, (time) => this.wait(time, true));
  }

  /** Queues a copy of the record and returns its number, or throws. */
  add(record: Uint8Array): number {
    const { queue } = this;
    // A `sendSync` that logs would never come to an end.
    if (this.isSendingSync) throw new Error('the process exits');
    if (!queue.add(record)) {
      if (record.length <= queue.capacity) throw this.losses.noteOverflow(queue.capacity);
      throw new Error(`a record is larger than the queue of ${queue.capacity} bytes`);
    }
    if (this.cancelNextAttempt === undefined && this.attempt === undefined) this.advance();
    return queue.end - 1;
  }

  flush(): Promise<void> {
    return this.wait(this.settings.deadline, false);
  }

  async close(): Promise<void> {
    await this.wait(this.settings.deadline, true);
    // A tree may have taken the sink up again meanwhile.
    if (this.queue.isEmpty) await this.transport.close?.();
  }

  private wait(milliseconds: number, needsConfirmation: boolean): Promise<void> {
    return new Promise((resolve) => {
      const mark = this.queue.end;
      const cancelTimer = platform.startTimer(() => this.expire(waiter), milliseconds, true);
      const release = (): void => {
        cancelTimer();
        this.waiters.delete(waiter);
        resolve();
      };
      const startTimer = platform.captureTimers();
      const waiter: Waiter = { mark, needsConfirmation, release, startTimer };
      this.waiters.add(waiter);
      // The first waiter cuts a pause short; further ones must not put the attempt off.
      if (this.waiters.size === 1) this.unschedule();
      this.advance();
    });
  }

  private expire(waiter: Waiter): void {
    const { queue } = this;
    this.endAttempt()?.controller.abort();
    // What was written to the connection may not have arrived either.
    queue.requeue();
    const reason = `not delivered within ${this.settings.deadline} ms`;
    this.losses.giveUp(queue.take(waiter.mark), reason);
    waiter.release();
    // The next attempt may be on a timer of this waiter's.
    this.unschedule();
    this.advance();
  }

  /** Decides what comes next. It is called after every change. */
  private advance(): void {
    const { queue, waiters } = this;
    for (const { mark, needsConfirmation, release } of waiters) {
      if (queue.start >= mark && !(needsConfirmation && queue.hasUnacknowledged)) release();
    }
    if (this.attempt === undefined && (!queue.isEmpty || waiters.size > 0)) this.schedule();
    if (queue.hasUnacknowledged) this.cancelAgeing ??= this.after(AGEING_MS, () => this.age());

    const hasWork = !queue.isEmpty || queue.hasUnacknowledged;
    this.naturalExit.watch(hasWork);
    if (hasWork) this.cancelExitHook ??= onExit(this.onExit);
    else {
      this.unschedule();
      this.cancelExitHook?.();
      this.cancelExitHook = undefined;
      this.losses.reportTotals();
    }
  }

  private schedule(): void {
    const isFlushing = this.waiters.size > 0;
    const linger = isFlushing || this.queue.hasFullBatch ? 0 : LINGER_MS;
    const pause = Math.max(this.backoff.remaining(isFlushing), linger);
    this.cancelNextAttempt ??= this.after(pause, () => void this.makeAttempt());
  }

  private unschedule(): void {
    this.cancelNextAttempt?.();
    this.cancelNextAttempt = undefined;
  }

  private async makeAttempt(): Promise<void> {
    const { queue, transport } = this;
    this.cancelNextAttempt = undefined;
    // A waiter whose records have been sent is still here only if it needs them confirmed.
    const isConfirming = [...this.waiters].some(({ mark }) => queue.start >= mark);
    const batch = isConfirming ? undefined : queue.peek();
    if (batch === undefined && !isConfirming) return;

    const controller = new AbortController();
    const cancelTimeout = this.after(this.settings.timeout, () => this.onTimeout());
    const attempt = (this.attempt = {
      batch,
      startedAt: platform.monotonic(),
      controller,
      cancelTimeout,
    });
    let failure: SendFailure | undefined;
    try {
      const { signal } = controller;
      if (batch) failure = asFailure(await transport.send(batch.open(), signal));
      else await transport.confirm?.(signal);
    } catch (error) {
      failure = { kind: 'retry', error };
    }
    if (this.attempt !== attempt) return;
    this.endAttempt();
    if (failure?.kind === 'retry') return this.retryLater(failure.error, failure.afterMs);
    this.conclude(batch, failure);
    this.advance();
  }

  private conclude(batch: QueuedBatch | undefined, failure: SendFailure | undefined): void {
    const { queue, losses } = this;
    if (batch && !failure && this.transport.confirm) {
      this.backoff.endPause();
      return queue.markSent();
    }
    this.noteSuccess();
    if (batch === undefined) return queue.acknowledge();
    if (failure?.kind === 'bad-record' && queue.halve()) return;
    const taken = queue.take(batch.end);
    if (failure?.kind === 'partial')
      losses.noteRejection(Math.min(failure.rejected || 0, batch.count), failure.error);
    else if (failure) losses.giveUp(taken, 'refused', failure.error);
  }

  private endAttempt(): Attempt | undefined {
    const { attempt } = this;
    if (attempt === undefined) return undefined;
    this.attempt = undefined;
    attempt.cancelTimeout();
    this.naturalExit.noteWait(attempt.startedAt);
    return attempt;
  }

  private onTimeout(): void {
    const attempt = this.endAttempt();
    attempt?.controller.abort();
    // On a slow line, a smaller batch may get through in time.
    if (attempt?.batch) this.queue.halve();
    this.retryLater(new Error(`no answer within ${this.settings.timeout} ms`));
  }

  private onBreak(error: unknown): void {
    // A server may well end an idle connection.
    if (this.attempt === undefined && !this.queue.hasUnacknowledged) return;
    this.endAttempt()?.controller.abort();
    this.retryLater(error);
  }

  private retryLater(error: unknown, afterMs?: number): void {
    this.queue.requeue();
    this.backoff.fail(afterMs);
    this.unschedule();
    this.advance();
    this.losses.noteFailure(error, this.backoff.failures > 1);
  }

  /** Counts turns of the event loop rather than time, so a blocked loop cannot miss a break. */
  private age(): void {
    this.cancelAgeing = undefined;
    const isStuck = this.attempt && platform.monotonic() - this.attempt.startedAt > AGEING_MS;
    if (!isStuck && this.queue.age()) this.noteSuccess();
    this.advance();
  }

  private noteSuccess(): void {
    this.backoff.succeed();
    this.losses.noteSuccess();
  }

  /** Sends what can be sent without the event loop, which will not turn again, and gives up the rest. */
  readonly onExit = (): void => {
    const { queue } = this;
    if (this.attempt === undefined) {
      for (let next = queue.peek(); next && this.sendSync(next); next = queue.peek()) {
        queue.take(next.end);
      }
    }
    this.losses.giveUp(queue.take(queue.end), 'the process exits');
    this.losses.reportTotals();
  };

  /** A transport that throws here must not keep the records from the fallback. */
  private sendSync(batch: QueuedBatch): boolean {
    this.isSendingSync = true;
    try {
      return this.transport.sendSync?.(batch.open()) === true;
    } catch (error) {
      this.losses.noteFailure(error, false);
      return false;
    } finally {
      this.isSendingSync = false;
    }
  }

  /** The newest waiter stays the longest, so its request can see an attempt through. */
  private after(milliseconds: number, action: () => void): CancelTimer {
    const { startTimer } = [...this.waiters].at(-1) ?? platform;
    return this.inSetUpContext(() => startTimer(action, milliseconds, false));
  }
}
