import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Logger } from '@log/core';
import { pick, serveTrial, timed, type TrialInput } from '../harness/trial.js';
import { WORKLOADS, type Subject } from './workloads.js';

export interface OpenLogger extends Subject {
  /** Resolves when every record is in the file. */
  finish(): unknown;
  /** How many lines it has written before the clock starts. */
  readonly earlierLines?: number;
  /** Another build of the common workloads. */
  readonly workloads?: typeof WORKLOADS;
}

/** Loads one logger and sets it up to write `file`. Other files of its folder count too. */
export type Contender = (file: string) => Promise<OpenLogger>;

/** The event loop turns this often, as it does in a server. Loggers that write later need it. */
const RECORDS_PER_TURN = 1000;

/** The main function of a program that times contenders on the workloads, through to the flush. */
export function serveThroughput(contenders: Readonly<Record<string, Contender>>): Promise<void> {
  return serveTrial(async ({ workload, contender, count, folder }: TrialInput) => {
    const subject = await pick(contenders, contender)(join(folder, 'app.log'));
    const logOne = pick(subject.workloads ?? WORKLOADS, workload)(subject);
    const figures = await timed(count, async () => {
      for (let start = 0; start < count; start += RECORDS_PER_TURN) {
        logMany(logOne, start, Math.min(start + RECORDS_PER_TURN, count));
        await setImmediate();
      }
      await subject.finish();
    });
    const lines = (await countLines(folder)) - (subject.earlierLines ?? 0);
    if (lines !== count) throw new Error(`${contender} wrote ${lines} lines of ${count}`);
    return figures;
  });
}

function logMany(logOne: (index: number) => unknown, start: number, end: number): void {
  for (let index = start; index < end; index++) logOne(index);
}

/** One of our loggers as a contender. It gets the very calls that pino gets. */
export function ours(logger: Logger): OpenLogger {
  return {
    logger,
    style: 'pino',
    child: (fields) => logger.child(fields),
    finish: () => logger.close(),
  };
}

/** Counts the lines of the files in a folder, except hidden files. */
export async function countLines(folder: string): Promise<number> {
  let lines = 0;
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (!entry.isFile() || entry.name.startsWith('.')) continue;
    const chunks = createReadStream(join(folder, entry.name), { highWaterMark: 1 << 20 });
    for await (const chunk of chunks as AsyncIterable<Buffer>) {
      for (let at = chunk.indexOf(0x0a); at >= 0; at = chunk.indexOf(0x0a, at + 1)) lines++;
    }
  }
  return lines;
}
