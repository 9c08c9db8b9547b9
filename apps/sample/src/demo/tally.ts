// This is loaded into every process and thread of the demo's shop. It notes each record in a
// separate file with plain system calls, which gives a count that is independent of the shared log.
import { appendFileSync } from 'node:fs';
import { log } from '@log/core';

const { SHOP_TALLY = '' } = process.env;

log.addSink(({ logger, fields }) => {
  appendFileSync(SHOP_TALLY, `${JSON.stringify({ logger, service: fields.service })}\n`);
});
