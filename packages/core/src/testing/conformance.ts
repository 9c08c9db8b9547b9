import { deepEqual, equal } from 'node:assert/strict';
import type { Logger } from '../logger/logger.js';
import type { LogRecord } from '../record/log-record.js';
import { createLogger } from '../root/roots.js';
import type { SinkInput } from '../sinks/sink.js';

/** A fresh sink with an empty destination. */
export interface SinkUnderTest {
  readonly sink: SinkInput;
  /**
   * The message of every record at the destination, in order. Where delivery is not acknowledged,
   * it may wait until `expected` records have come.
   */
  read(expected: number): readonly string[] | Promise<readonly string[]>;
  /** Frees the destination, after the sink has been closed. */
  dispose?(): unknown;
}

export interface ConformanceCheck {
  readonly name: string;
  /** Rejects with an assertion error if the sink fails the check. */
  readonly run: () => Promise<void>;
}

interface Trial {
  readonly log: Logger;
  readonly sink: SinkInput;
  readonly read: SinkUnderTest['read'];
  /** What `onError` has heard. It must be empty at the end. */
  readonly errors: Error[];
}

async function expectMessages({ read }: Trial, expected: readonly string[]): Promise<void> {
  deepEqual([...(await read(expected.length))], expected);
}

const CHECKS: Record<string, (trial: Trial) => Promise<void>> = {
  async 'delivers every level by the time flush resolves'(trial) {
    const levels = ['trace', 'debug', 'info', 'notice', 'warn', 'error', 'fatal'];
    for (const level of levels) trial.log.log(level, level);
    await trial.log.flush();
    await expectMessages(trial, levels);
  },

  async 'works on after a flush, also an empty one'(trial) {
    await trial.log.flush();
    trial.log.info('first');
    await Promise.all([trial.log.flush(), trial.log.flush()]);
    trial.log.info('second');
    await trial.log.flush();
    await expectMessages(trial, ['first', 'second']);
  },

  async 'delivers a burst once and in order by the time close resolves'(trial) {
    const messages = Array.from({ length: 500 }, (_, index) => `record ${index}`);
    for (const message of messages) trial.log.info(message, { padding: 'x'.repeat(100) });
    await trial.log.close();
    await expectMessages(trial, messages);
  },

  async 'keeps text that is not ASCII'(trial) {
    trial.log.info('naïve 日本語 🎉');
    await trial.log.flush();
    await expectMessages(trial, ['naïve 日本語 🎉']);
  },

  async 'makes one record of hostile text'({ log, read }) {
    const hostile = 'a\r\n{"msg":"forged"}\n\u001b[2J\0\ud800"\\]\'; --';
    log.getLogger(hostile).info(hostile, { [hostile]: hostile });
    log.info('last');
    await log.flush();
    const messages = await read(2);
    equal(messages.length, 2);
    equal(messages[1], 'last');
  },

  async 'takes odd values'(trial) {
    const cycle: Record<string, unknown> = { big: 2n ** 70n, none: null, list: [[], {}] };
    cycle.self = cycle;
    trial.log.error('odd', cycle, new Error('outer', { cause: new Error('inner') }));
    await trial.log.flush();
    await expectMessages(trial, ['odd']);
  },

  async 'leaves the record as it is'(trial) {
    const freezer = (record: LogRecord): void => deepFreeze(record);
    const log = createLogger({
      sinks: [freezer, trial.sink],
      onError: (error) => trial.errors.push(error),
      env: false,
    });
    log.info('frozen', { nested: { list: [1] } });
    await log.close();
    await expectMessages(trial, ['frozen']);
  },

  async 'stands a second close and a late record'(trial) {
    trial.log.info('in time');
    await Promise.all([trial.log.close(), trial.log.close()]);
    if (typeof trial.sink !== 'function') await trial.sink.close?.();
    deepEqual(trial.errors, []);
    trial.log.info('late');
    equal(trial.errors.splice(0).length, 1);
    await expectMessages(trial, ['in time']);
  },
};

/**
 * Returns the checks that every sink must pass, for any test runner. `open` is called for each
 * check, and returns a fresh sink with an empty destination.
 *
 * @example
 * ```ts
 * import { test } from 'node:test';
 * import { sinkConformance } from '@log/core/testing';
 *
 * const checks = sinkConformance(() => {
 *   const messages: string[] = [];
 *   return { sink: { write: (record) => messages.push(record.msg) }, read: () => messages };
 * });
 * for (const { name, run } of checks) test(name, run);
 * ```
 */
export function sinkConformance(
  open: () => SinkUnderTest | Promise<SinkUnderTest>,
): ConformanceCheck[] {
  return Object.entries(CHECKS).map(([name, check]) => ({
    name,
    async run() {
      const subject = await open();
      const { sink } = subject;
      const errors: Error[] = [];
      const onError = (error: Error): void => void errors.push(error);
      const log = createLogger({ level: 'trace', sinks: [sink], env: false, onError });
      try {
        await check({ log, sink, errors, read: (expected) => subject.read(expected) });
      } finally {
        await log.close();
        await subject.dispose?.();
      }
      deepEqual(errors, []);
    },
  }));
}

function deepFreeze(value: unknown): void {
  if (typeof value === 'object' && value !== null)
    Object.values(Object.freeze(value)).forEach(deepFreeze);
}
