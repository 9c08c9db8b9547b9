// Kills writers of one log at random, and checks every record. Build first.
//   node packages/rotate/scripts/kills.js [--kills 1000] [--seed 1] [--journal mapped|written|mixed]
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { killAtRandom, randomNumbers, WITHOUT_ADDONS } from '../test/support/random-kills.js';

const KILLS_PER_LOG = 25;
/** A writer is killed soon after it has logged some number of records up to this. */
const MAX_RECORDS = 500;
/** The writers that have each kind of journal. That of a worker thread is never mapped. */
const WRITERS = {
  mapped: [{}],
  written: [WITHOUT_ADDONS, WITHOUT_ADDONS, { isThread: true }],
  mixed: [{}, {}, WITHOUT_ADDONS, { isThread: true }],
};

const { values } = parseArgs({
  options: {
    kills: { type: 'string', default: '1000' },
    seed: { type: 'string', default: '1' },
    journal: { type: 'string', default: 'mixed' },
  },
});
if (
  !/^[1-9]\d*$/.test(values.kills) ||
  !/^\d+$/.test(values.seed) ||
  !Object.hasOwn(WRITERS, values.journal)
) {
  console.error('--kills and --seed take whole numbers, and --journal is mapped, written or mixed');
  process.exit(2);
}

const random = randomNumbers(values.seed);
const totals = { kills: 0, files: 0, records: 0, recoveries: 0, recovered: 0, torn: 0 };
while (totals.kills < Number(values.kills)) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'log-kills-'));
  const kills = Math.min(KILLS_PER_LOG, Number(values.kills) - totals.kills);
  const plan = { kills, random, kinds: WRITERS[values.journal], maxRecords: MAX_RECORDS };
  const result = await killAtRandom(join(folder, 'app.log'), plan).catch((error) => {
    throw new Error(`The check failed. Its files are kept in ${folder}`, { cause: error });
  });
  const other = result.journals.find((kind) => kind !== values.journal);
  if (other && values.journal !== 'mixed') throw new Error(`A writer's journal was ${other}`);
  fs.rmSync(folder, { recursive: true });
  totals.kills += kills;
  for (const name of ['files', 'records', 'torn']) totals[name] += result[name];
  totals.recoveries += result.notes.length;
  for (const { recovered } of result.notes) totals.recovered += recovered;
}
console.log(`Seed ${values.seed}: no record lost, doubled or out of order, and no file too large`);
console.table(totals);
