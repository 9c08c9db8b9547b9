import { errorMessage, isThenable } from '../errors/thrown.js';
import { platform } from '../platform/index.js';
import { Entry } from '../record/entry.js';
import type { Filter } from '../record/log-record.js';
import { createNote } from '../record/note.js';
import { maskCredentials } from '../redaction/credentials.js';
import { afterExitHooks, onExit } from '../thread/exit.js';
import { ATTACH, COUNT_LOSS, WRITE_ENTRY } from '../thread/keys.js';
import { shared } from '../thread/shared-state.js';
import { isOnStack } from '../thread/stack.js';
import { DEFAULT_DEADLINE_MS, Pending, withDeadline } from './deadline.js';
import { LossCount } from './loss-count.js';
import type { BuiltInSink, SinkHost, TreeServices, Undelivered } from './protocol.js';
import type { SinkInput } from './sink.js';
import { UnsettledWrites } from './unsettled-writes.js';

/** Lets a sink that keeps its own deadline give up first, and say what it lost. */
const GRACE_MS = 250;

/** A promise that never rejects, or `undefined` if the work is done already. */
export type Completion = Promise<void> | undefined;

/**
 * One sink as one tree uses it. It applies the sink's level and filter, and contains its failures:
 * no method throws or rejects.
 */
export class AttachedSink {
  readonly name: string;
  level: string | undefined;
  isEnabled = true;
  /** The value of the lowest level that passes. Call `refresh` after a change that affects it. */
  lowest = 0;
  private readonly sink: BuiltInSink;
  private readonly fallback: AttachedSink | undefined;
  private readonly writes = new Pending();
  private readonly unsettled: UnsettledWrites;
  private isFlushingAtExit = false;
  private readonly flushAtExit = (): void => {
    this.isFlushingAtExit = true;
    void this.flush();
    this.isFlushingAtExit = false;
  };
  private readonly cancelExitHook: (() => void) | undefined;
  private readonly lost = new LossCount({
    onChange: (change) => this.sink[COUNT_LOSS]?.(change),
    announce: () => this.announceLoss(),
    report: (error) => this.tree.report(error, { sink: this.name }),
  });
  /** The announcement of lost records that is being written. */
  private announcing: (() => unknown) | undefined;

  /** `input` must have passed `checkSink`. */
  constructor(
    readonly input: SinkInput,
    readonly tree: TreeServices,
  ) {
    const sink = (this.sink =
      typeof input === 'function' ? { write: input } : input) as BuiltInSink;
    this.name = input.name || 'sink';
    this.level = sink.level;
    this.fallback = sink.fallback && new AttachedSink(sink.fallback, tree);
    shared.sinkUsers.set(input, (shared.sinkUsers.get(input) ?? 0) + 1);
    // The library's own sinks see to the exit themselves.
    if (sink.flush && !sink[ATTACH]) this.cancelExitHook = onExit(this.flushAtExit);
    this.refresh();
    const host: SinkHost = { tree, fail: (error, undelivered) => this.fail(error, undelivered) };
    this.unsettled = new UnsettledWrites((...loss) => this.fail(...loss), !!this.fallback);
    void this.attempt(() => sink[ATTACH]?.(host));
  }

  refresh(): void {
    this.lowest = this.isEnabled ? (this.tree.levels.find(this.level)?.value ?? 0) : Infinity;
    this.fallback?.refresh();
  }

  /** Writes the entry if it passes the sink's level and filter. */
  offer(entry: Entry): void {
    if (entry.levelValue >= this.lowest) this.offerAtAnyLevel(entry);
  }

  offerAtAnyLevel(entry: Entry): void {
    const { filter } = this.sink;
    if (filter === undefined || passes(filter, entry, this.tree, this.name)) this.write(entry);
  }

  private write(entry: Entry): void {
    try {
      const writeEntry = this.sink.write[WRITE_ENTRY];
      const result = writeEntry ? writeEntry(entry) : this.sink.write(entry.snapshot());
      // Its exit hook may have run already. A `flush` that logs must not call for another.
      if (this.cancelExitHook && platform.isExiting() && !this.isFlushingAtExit) {
        afterExitHooks(this.flushAtExit);
      }
      if (result !== undefined && isThenable(result)) return this.followWrite(result, entry);
    } catch (error) {
      return this.fail(error, this.fallback === undefined ? 1 : [entry.snapshot()]);
    }
    if (this.lost.count > 0) this.announceLoss();
  }

  fail(error: unknown, undelivered: Undelivered | number = 0): void {
    const { lost } = this;
    lost.cause = maskCredentials(errorMessage(error));
    if (typeof undelivered === 'number') lost.add(undelivered);
    else if (this.fallback === undefined) lost.add(undelivered.length);
    else for (const record of undelivered) this.fallback.offer(Entry.from(record));
    this.tree.report(error, { sink: this.name });
  }

  flush(): Completion {
    return andThen(
      this.finish(() => this.sink.flush?.()),
      () => this.fallback?.flush(),
    );
  }

  /** Ends this use of the sink: flushes it, and closes it if nothing else uses it. */
  release(): Completion {
    const { sink, input } = this;
    this.cancelExitHook?.();
    const users = (shared.sinkUsers.get(input) ?? 1) - 1;
    shared.sinkUsers.set(input, users);
    // A user's `close` need not flush.
    const close = (): unknown => {
      if (users > 0 || !sink.close) return sink.flush?.();
      const flushed = sink[ATTACH] ? undefined : this.attempt(() => sink.flush?.());
      return flushed ? flushed.then(() => sink.close?.()) : sink.close();
    };
    return andThen(this.finish(close), () => {
      this.unsettled.giveUp('the sink is closed');
      this.lost.report();
      return this.fallback?.release();
    });
  }

  /** Runs `step` once the writes under way have ended, or have had their time. */
  private finish(step: () => unknown): Completion {
    this.announceLoss();
    // A sink may settle its writes only when it is told to flush.
    const flushAndWait = (): unknown => Promise.all([this.sink.flush?.(), this.writes.settled()]);
    const written = this.writes.settled() && this.attempt(flushAndWait);
    return andThen(written, () => this.attempt(step));
  }

  private attempt(step: () => unknown): Completion {
    try {
      const result = step();
      if (!isThenable(result)) return undefined;
      const deadline = (this.sink.deadline ?? DEFAULT_DEADLINE_MS) + GRACE_MS;
      return withDeadline(result, deadline).then(
        () => {},
        (error) => this.fail(error),
      );
    } catch (error) {
      this.fail(error);
      return undefined;
    }
  }

  private followWrite(result: PromiseLike<unknown>, entry: Entry): void {
    const record = entry.snapshot();
    const settle = this.unsettled.add(record);
    this.follow(
      result,
      () => void (settle() && this.announceLoss()),
      (error) => this.fail(error, settle() ? [record] : 0),
    );
  }

  private follow(
    result: PromiseLike<unknown>,
    onSuccess: () => void,
    onFailure: (error: unknown) => void,
  ): void {
    void Promise.resolve(result)
      .then(onSuccess, onFailure)
      .finally(() => this.writes.end());
    this.writes.begin();
  }

  /** Writes how many records were lost. If that fails too, the count stands. */
  private announceLoss(): void {
    const lost = this.lost.count;
    if (lost === 0 || (this.announcing !== undefined && isOnStack(this.announcing))) return;
    try {
      const note = createNote(this.tree.policy, 'warn', this.lost.describe(lost), { lost });
      this.announcing = () => this.sink.write(note.snapshot());
      const result = this.announcing();
      this.lost.subtract(lost);
      if (isThenable(result))
        this.follow(
          result,
          () => {},
          () => this.lost.add(lost),
        );
    } catch {
      // The next record, flush or exit tries again.
    }
    this.announcing = undefined;
  }
}

/** A filter that throws lets the record pass: it may be the one that matters. */
export function passes(filter: Filter, entry: Entry, tree: TreeServices, sink?: string): boolean {
  try {
    return Boolean(filter(entry.snapshot()));
  } catch (error) {
    tree.report(new Error(`a filter threw: ${errorMessage(error)}`, { cause: error }), { sink });
    return true;
  }
}

function andThen(first: Completion, next: () => Completion): Completion {
  return first === undefined ? next() : first.then(next);
}
