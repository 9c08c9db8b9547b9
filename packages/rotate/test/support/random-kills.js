import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { recover } from '@log/rotate';
import { WriterGroup } from './writer-group.js';
import { writersFiles } from './files.js';

/** Numbers from 0 to 1 that follow from the seed. */
export function randomNumbers(seed) {
  let state = BigInt(seed);
  return () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number(state >> 32n) / 2 ** 32;
  };
}

export const WITHOUT_ADDONS = { flags: ['--no-addons'] };

/**
 * Keeps four writers on one log, and kills each at a random moment until `kills` have died. Then
 * it recovers and audits the log. The seed decides the plan, and the system the rest of the timing.
 */
export async function killAtRandom(path, { kills, random, kinds, maxRecords }) {
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const group = new WriterGroup(path, {
    maxSize: pick([20e3, 200e3, 2e6]),
    compress: pick([true, false]),
  });
  const systemReport = pick([true, false]);
  const runs = Array.from({ length: kills }, () => ({
    kind: pick(kinds),
    plan: {
      errorEvery: pick([0, 3, 50]),
      pauseEvery: pick([20, 500]),
      maxPadding: pick([50, 2000]),
    },
    // One in five is killed while it starts, which is also when it recovers the others.
    isEarly: random() < 0.2,
    records: maxRecords * random() ** 2,
    share: random(),
  }));

  let startUp = 100;
  const waiting = runs.values();
  async function startAndKill() {
    for (const { kind, plan, isEarly, records, share } of waiting) {
      const startedAt = performance.now();
      const writer = group.start({ ...plan, systemReport, count: 200_000, end: 'loop' }, kind);
      if (!isEarly) {
        await writer.waitForMessage();
        startUp = performance.now() - startedAt;
        await writer.waitForCount(records);
      }
      await setTimeout(isEarly ? startUp * (0.6 + 0.4 * share) : 10 * share);
      await writer.kill();
      assert.equal(writer.errors, '');
    }
  }
  try {
    await Promise.all(Array.from({ length: 4 }, startAndKill));
  } finally {
    await group.kill();
  }

  recover(path);
  assert.deepEqual(writersFiles(path), []);
  // What goes straight to the file, in a call that never returns, can be cut short.
  const journals = group.writers.flatMap(({ messages }) => messages.slice(0, 1));
  const unjournaled = journals.filter((kind) => kind === 'none').length;
  return { ...group.audit({ tornLines: systemReport ? kills : unjournaled }), journals };
}
