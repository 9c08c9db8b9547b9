import type { Suite } from '../../harness/bench.js';
import { printFigures, printRatios } from '../../harness/table.js';
import { WORKLOAD_NAMES } from '../../records/workloads.js';
import { printLatency } from '../rotation/latency.js';

const PEERS = ['pino sync', 'pino-roll', '@log buffered'];
const count = (): number => 300_000;

export const journal: Suite = {
  name: 'journal',
  description: "rotatingFile's defaults beside pino, pino-roll and the bare writes",
  async run(bench) {
    const comparison = {
      program: new URL('../rotation/trial.js', import.meta.url),
      workloads: WORKLOAD_NAMES,
      contenders: ['@log', ...PEERS, 'floor'],
      count,
    };
    const results = await bench.compare(comparison);
    const pairings = PEERS.map((peer) => ({ ours: '@log', peers: [peer] }));
    printFigures('Nanoseconds a record', results, comparison);
    printRatios(results, WORKLOAD_NAMES, pairings);
    printFigures('Nanoseconds of CPU time a record, on all threads', results, comparison, 'cpuNs');
    printRatios(results, WORKLOAD_NAMES, pairings, 'cpuNs');
  },
};

export const journalLatency: Suite = {
  name: 'journal-tail',
  description: 'the slowest calls with those defaults',
  run: (bench) => printLatency(bench, ['@log', ...PEERS], count),
};
