import type { Suite } from '../../harness/bench.js';
import { printFigures, printRatios } from '../../harness/table.js';
import { WORKLOAD_NAMES } from '../../records/workloads.js';

const OURS = ['at info', 'at error', 'no addon', "'written'", '64 files', '65 files', '500 files'];

export const slowPaths: Suite = {
  name: 'slow-paths',
  description: 'rotatingFile away from its fastest path, beside pino',
  async run(bench) {
    const comparison = {
      program: new URL('trial.js', import.meta.url),
      workloads: WORKLOAD_NAMES,
      contenders: ['pino sync', ...OURS],
      count: 300_000,
      nodeOptions: (contender: string) => (contender === 'no addon' ? ['--no-addons'] : []),
    };
    const results = await bench.compare(comparison);
    printFigures('Nanoseconds a record', results, comparison);
    printRatios(
      results,
      WORKLOAD_NAMES,
      OURS.map((ours) => ({ ours, peers: ['pino sync'] })),
    );
  },
};
