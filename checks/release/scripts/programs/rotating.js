// Two runs: the first compresses its archives, and the second does not.

import { createLogger, fileSink } from '@log/core';
import { rotatingFile } from '@log/rotate';
import { logRecords } from './records.js';

for (const [from, to, compress] of [
  [1, 10, true],
  [11, 20, false],
]) {
  const sink = rotatingFile('logs/app.log', { maxSize: 1200, timeZone: 'UTC', keep: {}, compress });
  const log = createLogger({ level: 'trace', sinks: [sink, fileSink('expected.jsonl')] });
  logRecords(log, from, to);
  await log.close();
}
