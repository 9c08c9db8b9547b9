// Eight records in a file for five, so that it wraps.

import { writeFileSync } from 'node:fs';
import { createLogger } from '@log/core';
import { fixedLengthFile, fixedLengthReader } from '@log/rotate';

const log = createLogger({
  sinks: [fixedLengthFile('app.log', { maxRecords: 5, timeZone: 'UTC' })],
});
for (let n = 1; n <= 8; n++) log.getLogger('shapes').info(`Größe ${n}`, { fn: 'getBounds', n });
await log.close();
writeFileSync(
  'expected.json',
  JSON.stringify([...fixedLengthReader('app.log').records()], null, 2),
);
