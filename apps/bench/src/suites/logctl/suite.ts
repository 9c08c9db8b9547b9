import type { Bench, Results, Suite } from '../../harness/bench.js';
import { printFigures, printRatios, printTable } from '../../harness/table.js';

const WRITERS = ['@log', 'pino'];
const COMMANDS = ['view', 'view from stdin', 'view --where', 'view --tail', 'stats', 'bundle'];
const RECORDS_PER_GIGABYTE = 4_900_000;

export const logctl: Suite = {
  name: 'logctl',
  description: 'logctl view beside pino-pretty and jq, each as a whole process',
  async run(bench) {
    await against(bench, 'pino-pretty', ['print']);
    await against(bench, 'jq', ['level', 'request', 'half']);
  },
};

export const logctlMemory: Suite = {
  name: 'logctl-memory',
  description: 'what logctl takes to read 1 GB',
  async run(bench) {
    const rows = [];
    for (const workload of COMMANDS.filter((name) => bench.settings.only.test(name))) {
      const count = Math.ceil(RECORDS_PER_GIGABYTE * bench.settings.scale);
      const program = new URL('memory-trial.js', import.meta.url);
      const figures = await bench.trial(program, { workload, contender: 'logctl', count });
      rows.push([workload, figures.megabytes ?? NaN, figures.seconds ?? NaN, figures.peak ?? NaN]);
    }
    printTable('One run each', ['', 'log, MB', 'seconds', 'peak RSS, MB'], rows);
  },
};

async function against(bench: Bench, peer: string, tasks: readonly string[]): Promise<void> {
  const comparison = {
    program: new URL('trial.js', import.meta.url),
    workloads: WRITERS.flatMap((writer) => tasks.map((task) => `${task}, ${writer}`)),
    contenders: ['logctl', peer],
    count: 500_000,
  };
  const results = await bench.compare(comparison);
  if (peer === 'jq')
    for (const workload of comparison.workloads) checkSameChoice(results, workload);
  printFigures('Nanoseconds a record', results, comparison);
  printRatios(results, comparison.workloads, [{ ours: 'logctl', peers: [peer] }]);
}

function checkSameChoice(results: Results, workload: string): void {
  const [ours = NaN, theirs = NaN] = ['logctl', 'jq'].map((name) =>
    results(workload, name, 'lines'),
  );
  if (Math.abs(ours - theirs) > 0) {
    throw new Error(`on ${workload}, logctl chose ${ours} records and jq ${theirs}`);
  }
}
