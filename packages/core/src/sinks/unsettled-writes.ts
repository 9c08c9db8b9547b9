import { platform } from '../platform/index.js';
import type { LogRecord } from '../record/log-record.js';
import { afterExitHooks, onExit } from '../thread/exit.js';
import type { SinkHost } from './protocol.js';

/** Further records are only counted, so that promises which never settle cannot fill the memory. */
const MAX_KEPT = 10_000;

/** The writes that have begun since any were last given up. */
interface Writes {
  count: number;
  /** Each record is in an array of its own, since a wrapper may write one record twice. */
  readonly kept: Set<[LogRecord]>;
}

/** The records for which a sink has returned a promise that has not settled. No exit hides them. */
export class UnsettledWrites {
  private writes: Writes = { count: 0, kept: new Set() };
  private cancelExitHook: (() => void) | undefined;
  private readonly onExit = (): void => this.giveUp('the process exits');

  constructor(
    private readonly fail: SinkHost['fail'],
    private readonly hasFallback: boolean,
  ) {}

  /** Returns the function to call when the write settles. That gives `false` if it was given up. */
  add(record: LogRecord): () => boolean {
    const { writes } = this;
    const item: [LogRecord] = [record];
    writes.count++;
    if (this.hasFallback && writes.kept.size < MAX_KEPT) writes.kept.add(item);
    if (platform.isExiting()) afterExitHooks(this.onExit);
    else this.cancelExitHook ??= onExit(this.onExit);
    return () => {
      if (writes !== this.writes) return false;
      writes.kept.delete(item);
      if (--writes.count === 0) this.stopWatching();
      return true;
    };
  }

  giveUp(reason: string): void {
    const { count, kept } = this.writes;
    if (count === 0) return;
    this.writes = { count: 0, kept: new Set() };
    this.stopWatching();
    const what = count === 1 ? '1 unfinished write' : `${count} unfinished writes`;
    const error = new Error(`gave up ${what}, which may have arrived: ${reason}`);
    if (kept.size > 0) this.fail(error, [...kept].flat());
    if (count > kept.size) this.fail(error, count - kept.size);
  }

  private stopWatching(): void {
    this.cancelExitHook?.();
    this.cancelExitHook = undefined;
  }
}
