// Runs the cases of one kind of sink in this process, and prints each result as a line of JSON.
import { clock } from './clock.js';
import fs from 'node:fs';
import { join } from 'node:path';
import { platform, timers } from '@log/core/internal';
import { randomNumbers } from '../support/random-kills.js';
import { faultsAt } from './faults.js';
import { injector } from './injector.js';
import { killWriter } from './remains.js';
import { DEAD_RECORDS, Run } from './run.js';
import { MAX_SIZE, SCENARIOS, SINKS } from './scenarios.js';

const { root, sink, seed, share, only = '' } = JSON.parse(process.argv[2]);
const random = randomNumbers(seed);
const { writeSync } = fs;
const print = (message) => writeSync(1, `${JSON.stringify(message)}\n`);

const scenarios = Object.entries(SCENARIOS)
  .filter(([name, { sinks }]) => name.includes(only) && (sinks?.includes(sink) ?? true))
  .map(([name, scenario]) => {
    const plan = { ...scenario.dead, count: DEAD_RECORDS, maxSize: MAX_SIZE };
    return { name, scenario, placeRemains: scenario.dead && killWriter(root, plan) };
  });

let escaped = [];
process.on('uncaughtException', (error) => escaped.push(error));
// Here ends what an exit hook throws.
platform.printError = (line) => escaped.push(new Error(line));
injector.onSpin = () => {
  print({ problem: 'it spins' });
  process.kill(process.pid, 'SIGKILL');
};
clock.install(timers);
injector.install();

let runs = 0;

async function attempt({ name, scenario, placeRemains }, fault, call) {
  const folder = join(root, String(runs++));
  print({ start: { sink, scenario: name, call, ...fault } });
  fs.mkdirSync(folder);
  escaped = [];
  const run = new Run(folder, SINKS[sink], scenario, fault);
  try {
    await run.perform(placeRemains);
    if (escaped.length > 0) throw escaped[0];
    if (injector.calls.length <= fault?.at) throw new Error('the fault was not reached');
  } catch (error) {
    print({ problem: error.code === 'ERR_ASSERTION' ? error.message : error.stack });
    // What this run has left must not fail the next.
    if (run.log) await run.close().catch(() => {});
    clock.clear();
  }
  fs.rmSync(folder, { recursive: true });
}

/** With no `share`, all faults. Else one of each group by the seed, in that share of the groups. */
function choose(groups) {
  if (share === undefined) return groups.flat();
  const chosen = groups.filter(() => random() < share);
  return chosen.map((group) => group[Math.floor(random() * group.length)]);
}

for (const entry of scenarios) {
  // The first run also makes the calls whose results a process keeps.
  await attempt(entry);
  await attempt(entry);
  for (const [at, call] of injector.calls.entries()) {
    const where = `${call.name} ${call.path.replace(root, '').replace(/^\/\d+\//, '')}`;
    for (const fault of choose(faultsAt(call))) {
      const hasFallback = !entry.scenario.loses && random() < 0.5;
      await attempt(entry, { at, ...fault, hasFallback }, where);
    }
  }
}
print({ isDone: true });
