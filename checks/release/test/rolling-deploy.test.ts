// During a rolling deploy, writers of a release and of the current build share one log.
import fs from 'node:fs';
import { listLogFiles, recover } from '@log/rotate';
import { describe, expect, test } from 'vitest';
import { stateFolder, writersFiles } from '../../../packages/rotate/test/support/files.js';
import { newWriterGroup } from '../../../packages/rotate/test/support/setup.js';
import { unpackRelease } from '../src/released-core.js';
import { RELEASES } from './stored.js';

const setups = RELEASES.flatMap((release) =>
  ['with', 'without'].flatMap((old) =>
    ['with', 'without'].map((current) => ({ release, old, current })),
  ),
);

describe.runIf(process.platform === 'linux').for(setups)(
  '$release $old the addon, beside the current build $current it',
  (setup) => {
    /** 98ad27b has only the mapped journal, and knows no other. */
    const isFirst = setup.release === '98ad27b';
    const oldHasJournal = !isFirst || setup.old === 'with';
    const oldReadsCurrent = !isFirst || setup.current === 'with';

    function deploy() {
      const hooks = new URL('../src/use-release.js', import.meta.url);
      hooks.searchParams.set('from', unpackRelease(setup.release));
      const flagsOf = (addon) => (addon === 'with' ? [] : ['--no-addons']);
      const group = newWriterGroup({ maxSize: 30_000, compress: true });
      const old = { flags: [...flagsOf(setup.old), '--import', hooks.href] };
      return {
        group,
        startOld: (plan) => group.start(plan, old),
        startCurrent: (plan) => group.start(plan, { flags: flagsOf(setup.current) }),
      };
    }

    test('they write, rotate and compress together', async () => {
      const { group, startOld, startCurrent } = deploy();
      const plan = { count: 1000, pauseEvery: 10, errorEvery: 50 };
      const writers = [startOld, startCurrent, startOld, startCurrent].map((start) => start(plan));
      expect(await group.ended()).toEqual([0, 0, 0, 0]);
      expect(writers.map(({ errors }) => errors)).toEqual(['', '', '', '']);
      // The sink of 98ad27b does not name its journal.
      if (isFirst) expect(writers[0].messages).toEqual(['undefined']);
      expect(writers[1].messages).toEqual([setup.current === 'with' ? 'mapped' : 'written']);
      expect(group.audit()).toMatchObject({ records: 4000, notes: [], others: [] });
      expect(listLogFiles(group.path).filter((file) => file.endsWith('.gz'))).not.toEqual([]);
    });

    const STEPS = ['mid-write', 'after write', 'rename log'];
    const dyingAt = (step) => ({ count: 600, isFlood: true, fault: { at: [step, 2] } });

    test.for(STEPS)('the current build goes on after an old writer dies at %s', async (step) => {
      const { group, startOld, startCurrent } = deploy();
      expect(await startOld(dyingAt(step)).ended).toBe('SIGKILL');
      const next = startCurrent({ count: 600 });
      expect([await next.ended, next.errors]).toEqual([0, '']);
      const { notes } = group.audit({ tornLines: oldHasJournal ? 0 : 1 });
      expect(notes).toHaveLength(oldHasJournal ? 1 : 0);
      expect(writersFiles(group.path)).toEqual([]);
    });

    test.for(STEPS)('an old writer goes on after a current one dies at %s', async (step) => {
      const { group, startOld, startCurrent } = deploy();
      expect(await startCurrent(dyingAt(step)).ended).toBe('SIGKILL');
      const readJournals = () =>
        writersFiles(group.path)
          .filter((name) => name.endsWith('.journal'))
          .map((name) => fs.readFileSync(`${stateFolder(group.path)}/${name}`, 'base64'));
      const left = readJournals();
      const next = startOld({ count: 600 });
      expect(await next.ended).toBe(0);
      if (oldReadsCurrent) expect([next.errors, readJournals()]).toEqual(['', []]);
      else {
        expect(next.errors).toMatch(/^(?:error: .*could not recover the journal.*format 2.*\n)+$/);
        expect(readJournals()).toEqual(left);
        expect(recover(group.path)).toHaveLength(1);
      }
      expect(group.audit({ tornLines: oldReadsCurrent ? 0 : 1 }).notes).toHaveLength(1);
    });

    test('kills on both sides in a flood lose and double nothing', async () => {
      const { group, startOld, startCurrent } = deploy();
      const replaceTwice = async (start) => {
        for (const count of [300, 700]) {
          const writer = start({ count: 200_000, pauseEvery: 50, errorEvery: 70, end: 'loop' });
          await writer.waitForCount(count);
          await writer.kill();
        }
      };
      await Promise.all([startOld, startCurrent, startOld, startCurrent].map(replaceTwice));
      recover(group.path);
      const tornLines = (oldHasJournal ? 0 : 4) + (oldReadsCurrent ? 0 : 4);
      expect(group.audit({ tornLines }).records).toBeGreaterThanOrEqual(4000);
      expect(writersFiles(group.path)).toEqual([]);
    });
  },
);
