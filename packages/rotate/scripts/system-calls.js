// Fails each system call of the file sinks in turn, in every likely way, and checks every record.
// It needs Linux. Build first.
//   node packages/rotate/scripts/system-calls.js [--sink buffered] [--scenario rotation]
//     [--share 0.1] [--seed 1]
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { failSystemCalls } from '../test/system-calls/matrix.js';
import { SINKS } from '../test/system-calls/scenarios.js';

const text = { type: 'string' };
const { values } = parseArgs({
  options: { sink: text, scenario: text, share: text, seed: { ...text, default: '1' } },
});
const { sink, scenario: only, seed } = values;
const share = values.share === undefined ? undefined : Number(values.share);
if (!/^\d+$/.test(seed) || !(share === undefined || share > 0) || (sink && !(sink in SINKS))) {
  const sinks = Object.keys(SINKS).join('; ');
  console.error(`--seed takes a whole number, --share one above 0, and --sink one of: ${sinks}`);
  process.exit(2);
}

const waiting = (sink ? [sink] : Object.keys(SINKS)).values();
const totals = {};
async function work() {
  for (const name of waiting) {
    const { cases, failures } = await failSystemCalls(name, { seed, share, only });
    for (const failure of failures) console.log(JSON.stringify(failure));
    if (failures.length > 0) process.exitCode = 1;
    totals[name] = { cases, failed: failures.length };
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, work));
console.table(totals);
