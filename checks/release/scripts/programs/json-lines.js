import { createLogger, fileSink } from '@log/core';
import { logRecords } from './records.js';

const options = { level: 'trace', levels: { audit: 45 }, callSite: 'error', systemReport: true };
const log = createLogger({ ...options, sinks: [fileSink('app.log')] });
logRecords(log, 1, 4);
log.trace('a field may have the name of a key', { level: 1, time: 'noon' });
log.audit('a custom level');
log.error('with a call site');
log.fatal('the end');
await log.close();
