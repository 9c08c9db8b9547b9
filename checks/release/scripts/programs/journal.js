// Dies with four records in the file, and six in the journal alone.

import { createLogger, fileSink } from '@log/core';
import { rotatingFile } from '@log/rotate';
import { logRecords } from './records.js';

const sink = rotatingFile('logs/app.log', { timeZone: 'UTC', keep: {} });
const log = createLogger({ level: 'trace', sinks: [sink, fileSink('expected.jsonl')] });
logRecords(log, 1, 4);
await log.flush();
if (sink.durability !== 'journaled') throw new Error('there is no journal here');
logRecords(log, 5, 10);
process.kill(process.pid, 'SIGKILL');
