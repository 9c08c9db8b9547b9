// The part of the suite that runs under Wine. It needs no package but ours and pino.
import { Bench } from '../../harness/bench.js';
import { printFigures, printRatios } from '../../harness/table.js';
import { WORKLOAD_NAMES } from '../../records/workloads.js';

const [rounds, scale, only = ''] = process.argv.slice(2);
const bench = new Bench({
  rounds: Number(rounds),
  scale: Number(scale),
  only: new RegExp(only),
  profile: undefined,
});
const comparison = {
  program: new URL('../slow-paths/trial.js', import.meta.url),
  workloads: WORKLOAD_NAMES,
  contenders: ['pino sync', 'at info'],
  count: 300_000,
};
const results = await bench.compare(comparison);
printFigures(`Nanoseconds a record, on Node.js ${process.versions.node}`, results, comparison);
printRatios(results, WORKLOAD_NAMES, [{ ours: 'at info', peers: ['pino sync'] }]);
