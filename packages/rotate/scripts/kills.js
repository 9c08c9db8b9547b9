// Kills writers of one log at random, and checks every record. Build first.
//   node packages/rotate/scripts/kills.js [--kills 1000] [--seed 1]
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { killAtRandom, randomNumbers } from '../test/support/random-kills.js';

const KILLS_PER_LOG = 25;

const { values } = parseArgs({
  options: { kills: { type: 'string', default: '1000' }, seed: { type: 'string', default: '1' } },
});
if (!/^[1-9]\d*$/.test(values.kills) || !/^\d+$/.test(values.seed)) {
  console.error('--kills and --seed take whole numbers');
  process.exit(2);
}

const random = randomNumbers(values.seed);
const totals = { kills: 0, files: 0, records: 0, recoveries: 0, recovered: 0, torn: 0 };
while (totals.kills < Number(values.kills)) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'log-kills-'));
  const kills = Math.min(KILLS_PER_LOG, Number(values.kills) - totals.kills);
  const result = await killAtRandom(join(folder, 'app.log'), { kills, random }).catch((error) => {
    throw new Error(`The check failed. Its files are kept in ${folder}`, { cause: error });
  });
  fs.rmSync(folder, { recursive: true });
  totals.kills += kills;
  for (const name of ['files', 'records', 'torn']) totals[name] += result[name];
  totals.recoveries += result.notes.length;
  for (const { recovered } of result.notes) totals.recovered += recovered;
}
console.log(`Seed ${values.seed}: no record lost, doubled or out of order, and no file too large`);
console.table(totals);
