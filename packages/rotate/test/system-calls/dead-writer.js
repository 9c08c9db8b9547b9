// Logs a batch, and is killed: with the batch in its journal, or in the middle of its move.
import fs from 'node:fs';
import { createLogger } from '@log/core';
import { rotatingFile } from '@log/rotate';
import { stopClock } from '../fixtures/faults.js';
import { startBatching } from '../support/batching.js';

const { path, count, maxSize, death } = JSON.parse(process.argv[2]);
const die = () => process.kill(process.pid, 'SIGKILL');
const format = ({ msg }) => (msg === 'filler' ? '' : JSON.stringify({ msg }));

stopClock();
const log = createLogger({ sinks: [rotatingFile(path, { maxSize, format })] });
await startBatching(log);
for (let n = 0; n < count; n++) log.info(`dead ${n} `.padEnd(maxSize / 5, '.'));
if (death === 'in mid-write') {
  const { writeSync } = fs;
  fs.writeSync = (descriptor, bytes, offset, length, position) => {
    // Only the log is written with no position.
    if (typeof bytes === 'string' || position !== undefined) {
      return writeSync(descriptor, bytes, offset, length, position);
    }
    writeSync(descriptor, bytes, offset, Math.floor(length * 0.6));
    die();
  };
  await log.flush();
}
die();
