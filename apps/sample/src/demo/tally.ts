// This is loaded into every process and thread of the demo's shop. It notes each record in a
// file of its own with plain system calls, which gives a count that is independent of the shared log.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { log } from '@log/core';

const file = join(process.env.SHOP_TALLY ?? '', `${process.pid}-${threadId}`);

log.addSink(({ logger, fields }) => {
  appendFileSync(file, `${JSON.stringify({ logger, service: fields.service })}\n`);
});
