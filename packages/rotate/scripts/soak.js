// Keeps every kind of writer on one log, with gzip, and suspends and kills some. Build first.
//   node packages/rotate/scripts/soak.js [--seconds 120] [--seed 1]
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { recover } from '@log/rotate';
import { randomNumbers, WITHOUT_ADDONS } from '../test/support/random-kills.js';
import { WriterGroup } from '../test/support/writer-group.js';

const KINDS = [
  [{}, {}],
  [{}, {}],
  [{}, {}],
  [{}, { isThread: true }],
  [{}, { isThread: true }],
  [{}, WITHOUT_ADDONS],
  [{ durability: 'written' }, {}],
  [{ durability: 'synced' }, {}],
];

const { values } = parseArgs({
  options: { seconds: { type: 'string', default: '120' }, seed: { type: 'string', default: '1' } },
});
if (!/^[1-9]\d*$/.test(values.seconds) || !/^\d+$/.test(values.seed)) {
  console.error('--seconds and --seed take whole numbers');
  process.exit(2);
}

const random = randomNumbers(values.seed);
const folder = fs.mkdtempSync(join(tmpdir(), 'log-soak-'));
console.log(`Writing to ${folder}, which is kept if the check fails`);
const options = { maxSize: 500_000, every: '10s', compress: true, lockTimeout: 100 };
const group = new WriterGroup(join(folder, 'app.log'), options);
const start = ([options, how]) =>
  group.start({ options, count: 1_000_000, pauseEvery: 10, errorEvery: 97 }, how);

const writers = KINDS.map(start);
const counts = { kills: 0, suspensions: 0 };
try {
  for (const end = Date.now() + values.seconds * 1000; Date.now() < end;) {
    await setTimeout(200 * random());
    const index = Math.floor(random() * writers.length);
    const { runner } = writers[index];
    if (runner.kill && random() < 0.8) {
      counts.suspensions++;
      runner.kill('SIGSTOP');
      await setTimeout(400 * random());
      runner.kill('SIGCONT');
    } else {
      counts.kills++;
      await writers[index].kill();
      writers[index] = start(KINDS[index]);
    }
  }
} finally {
  await group.kill();
}

recover(group.path);
// While a suspended writer holds the lock, the others append without it, past any size.
const limits = { maxSize: Infinity, tornLines: group.writers.length };
const { files, records, torn } = group.audit(limits);
fs.rmSync(folder, { recursive: true });
console.log(`Seed ${values.seed}: no record lost, doubled or out of order`);
console.table({ ...counts, files, records, torn });
