import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { percentile } from '../../harness/statistics.js';
import { pick, serveTrial } from '../../harness/trial.js';
import { WORKLOADS } from '../../records/workloads.js';
import { CONTENDERS } from './contenders.js';

const WARM_UP = 20_000;
const RECORDS_PER_TURN = 1000;

await serveTrial(async ({ workload, contender, count, folder }) => {
  const subject = await pick(CONTENDERS, contender)(join(folder, 'app.log'));
  const logOne = pick(WORKLOADS, workload)(subject);
  const all = new Float64Array(WARM_UP + count);
  for (let index = 0; index < all.length; index++) {
    const start = performance.now();
    logOne(index);
    all[index] = (performance.now() - start) * 1000;
    if (index % RECORDS_PER_TURN === 0) await setImmediate();
  }
  await subject.finish();
  const times = all.subarray(WARM_UP);
  const shares = { median: 0.5, '99%': 0.99, '99.9%': 0.999, '99.99%': 0.9999, worst: 1 };
  return Object.fromEntries(
    Object.entries(shares).map(([name, share]) => [name, percentile(times, share)]),
  );
});
