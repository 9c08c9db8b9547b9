import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from './statistics.js';
import type { Figures, TrialInput } from './trial.js';

export interface Suite {
  readonly name: string;
  readonly description: string;
  run(bench: Bench): Promise<void>;
}

export interface Settings {
  readonly rounds: number;
  readonly scale: number;
  readonly only: RegExp;
  readonly profile: string | undefined;
}

export interface Comparison {
  /** A program that calls `serveTrial`. */
  readonly program: URL;
  readonly workloads: readonly string[];
  readonly contenders: readonly string[];
  /** Records in one trial, before `--scale`. */
  readonly count: number | ((contender: string, workload: string) => number);
  readonly nodeOptions?: readonly string[] | ((contender: string) => readonly string[]);
}

/** The median of each figure. A trial that `--only` left out gives NaN. */
export type Results = (workload: string, contender: string, figure?: string) => number;

export class Bench {
  constructor(readonly settings: Settings) {}

  /** Runs every contender on every workload, in turn, so that noise hits all alike. */
  async compare(comparison: Comparison): Promise<Results> {
    const { program, workloads, contenders, count, nodeOptions } = comparison;
    const samples = new Map<string, Figures[]>();
    for (const workload of workloads) {
      for (let round = 0; round < this.settings.rounds; round++) {
        for (const contender of contenders) {
          const label = `${workload} ${contender}`;
          if (!this.settings.only.test(label)) continue;
          const records = typeof count === 'number' ? count : count(contender, workload);
          const input = { workload, contender, count: Math.ceil(records * this.settings.scale) };
          const flags = typeof nodeOptions === 'function' ? nodeOptions(contender) : nodeOptions;
          const figures = await this.trial(program, input, flags);
          samples.set(label, [...(samples.get(label) ?? []), figures]);
        }
      }
    }
    return (workload, contender, figure = 'ns') =>
      median(samples.get(`${workload} ${contender}`)?.map((sample) => sample[figure] ?? NaN) ?? []);
  }

  /** Runs one trial in a fresh process, with an empty folder of its own. */
  async trial(
    program: URL,
    input: Omit<TrialInput, 'folder'>,
    nodeOptions: readonly string[] = [],
  ): Promise<Figures> {
    const { profile } = this.settings;
    const folder = mkdtempSync(join(tmpdir(), 'log-bench-'));
    try {
      const child = fork(program, [JSON.stringify({ ...input, folder })], {
        execArgv: [...nodeOptions, ...(profile ? ['--cpu-prof', `--cpu-prof-dir=${profile}`] : [])],
        env: { ...process.env, LOG_LEVEL: '', NODE_ENV: 'production' },
      });
      let figures: Figures | undefined;
      child.on('message', (message) => (figures = message as Figures));
      await once(child, 'close');
      if (figures === undefined) throw new Error(`${input.contender} failed on ${input.workload}`);
      return figures;
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}
