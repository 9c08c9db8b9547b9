import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { createLogger, fileSink, withContext } from '@log/core';
import { flightRecorder } from '@log/debug';
import { pick, serveTrial, timed } from '../../harness/trial.js';
import { countLines, ours } from '../../records/throughput.js';
import { WORKLOADS } from '../../records/workloads.js';

const RECORDS_PER_REQUEST = 10;
const RECORDS_PER_TURN = 1000;
const DEFAULT_MAX_RECORDS = 200;

await serveTrial(async ({ workload, contender, count, folder }) => {
  const [isHeld, hasRequests] = [contender.startsWith('held'), contender.endsWith('requests')];
  const file = fileSink(join(folder, 'app.log'), { durability: 'buffered' });
  // The workloads log at info.
  const logger = createLogger({
    sinks: [isHeld ? flightRecorder(file, { holdBelow: 'warn' }) : file],
  });
  const logOne = pick(WORKLOADS, workload)(ours(logger));

  function serve(first: number): void {
    const end = Math.min(first + RECORDS_PER_REQUEST, count);
    for (let index = first; index < end; index++) logOne(index);
    if (end === count) logger.error('the last request failed');
  }

  const figures = await timed(count, async () => {
    for (let first = 0; first < count; first += RECORDS_PER_REQUEST) {
      if (hasRequests) withContext({ reqId: first }, () => serve(first));
      else serve(first);
      if (first % RECORDS_PER_TURN === 0) await setImmediate();
    }
    await logger.close();
  });

  const trail = hasRequests ? ((count - 1) % RECORDS_PER_REQUEST) + 1 : DEFAULT_MAX_RECORDS;
  const expected = (isHeld ? Math.min(trail, count) : count) + 1;
  const lines = await countLines(folder);
  if (lines !== expected) throw new Error(`${contender} wrote ${lines} lines of ${expected}`);
  return figures;
});
