import type { Suite } from '../../harness/bench.js';
import { printFigures, printRatios } from '../../harness/table.js';
import { printLatency } from './latency.js';

const OURS = ['@log 5MB', '@log 5MB buffered', '@log 5MB written'];
const PEERS = ['pino-roll 5MB', 'winston 5MB', 'log4js 5MB'];
const MANY_ARCHIVES = '@log 5MB 10,000 archives';

const count = (contender: string): number =>
  /written|winston|log4js/.test(contender) ? 60_000 : 1_500_000;

export const rotation: Suite = {
  name: 'rotation',
  description: 'files of 5 MB beside pino-roll, winston-daily-rotate-file and log4js',
  async run(bench) {
    const comparison = {
      program: new URL('trial.js', import.meta.url),
      workloads: ['fields'],
      contenders: ['fileSink buffered', ...OURS, MANY_ARCHIVES, ...PEERS],
      count,
    };
    const results = await bench.compare(comparison);
    printFigures('Nanoseconds a record', results, comparison);
    printRatios(results, comparison.workloads, [
      { ours: '@log 5MB buffered', peers: ['fileSink buffered'] },
      { ours: MANY_ARCHIVES, peers: ['@log 5MB'] },
      ...PEERS.map((peer) => ({ ours: '@log 5MB', peers: [peer] })),
    ]);
  },
};

export const rotationLatency: Suite = {
  name: 'rotation-tail',
  description: 'the slowest calls across rotations',
  run: (bench) => printLatency(bench, [...OURS, MANY_ARCHIVES, ...PEERS], count),
};

export const writers: Suite = {
  name: 'writers',
  description: 'one process against four on the same log',
  async run(bench) {
    const comparison = {
      program: new URL('writers-trial.js', import.meta.url),
      workloads: ['1 writer', '4 writers'],
      contenders: OURS,
      count: (contender: string) => (contender.endsWith('written') ? 100_000 : 4_000_000),
    };
    const results = await bench.compare(comparison);
    printFigures('Nanoseconds a record, all writers together', results, comparison);
  },
};
