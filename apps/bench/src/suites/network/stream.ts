import { setImmediate } from 'node:timers/promises';
import { createLogger, type Sink } from '@log/core';
import { pick, timed, type Figures, type TrialInput } from '../../harness/trial.js';
import { ours, type OpenLogger } from '../../records/throughput.js';
import { WORKLOADS } from '../../records/workloads.js';

const RECORDS_PER_TURN = 1000;
/** A loop logs faster than any server stores, and must not overrun the queue. */
export const RECORDS_PER_FLUSH = 20_000;

export interface Streamer extends OpenLogger {
  flush(): unknown;
}

export function through(sink: Sink): Streamer {
  const log = createLogger({ sinks: [sink] });
  return { ...ours(log), flush: () => log.flush() };
}

/** Logs the workload, through to the close. `callNs` is the time in the log calls alone. */
export async function stream(subject: Streamer, { workload, count }: TrialInput): Promise<Figures> {
  const logOne = pick(WORKLOADS, workload)(subject);
  let callMs = 0;
  const figures = await timed(count, async () => {
    for (let start = 0; start < count; start += RECORDS_PER_TURN) {
      const end = Math.min(start + RECORDS_PER_TURN, count);
      callMs += timeCalls(logOne, start, end);
      await (end % RECORDS_PER_FLUSH === 0 ? subject.flush() : setImmediate());
    }
    await subject.finish();
  });
  return { ...figures, callNs: (callMs * 1e6) / count };
}

function timeCalls(logOne: (index: number) => unknown, start: number, end: number): number {
  const before = performance.now();
  for (let index = start; index < end; index++) logOne(index);
  return performance.now() - before;
}

export function expectCount(stored: number, { contender, count }: TrialInput): void {
  if (stored !== count) throw new Error(`${contender} stored ${stored} records of ${count}`);
}
