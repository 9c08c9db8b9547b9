import fs from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../../../scripts/workspace.js';
import { installOnWindows, PATIENCE } from '../src/application.js';

const MAPPED = {};
const WRITTEN = { flags: ['--no-addons'] };
const THREAD = { isThread: true };

describe.runIf(process.platform === 'linux' && process.arch === 'x64')(
  'log files under Wine',
  { timeout: PATIENCE },
  () => {
    let app;
    beforeAll(async () => {
      app = await installOnWindows(['core', 'lock', 'rotate']);
      for (const name of ['support', 'fixtures']) {
        const from = join(ROOT, 'packages/rotate/test', name);
        fs.cpSync(from, join(app.folder, 'rotate', name), { recursive: true });
      }
      fs.writeFileSync(join(app.folder, 'rotate/package.json'), '{ "type": "module" }');
    }, PATIENCE);
    afterAll(() => app?.remove());

    const writers = async (scenario, kinds) =>
      JSON.parse(await app.node('writers.mjs', scenario, JSON.stringify(kinds)));

    test("the README's sample prints its records, and stores one", async () => {
      const [, sample] = /```ts\n([^]*?)```/.exec(fs.readFileSync(join(ROOT, 'README.md'), 'utf8'));
      fs.writeFileSync(join(app.folder, 'readme.mjs'), sample);
      expect(await app.node('readme.mjs')).toMatch(/listening on port 8080.*\n.*connected/);
      expect(JSON.parse(fs.readFileSync(join(app.folder, 'logs/app.log'), 'utf8'))).toMatchObject({
        msg: 'connected',
        jobId: 7,
        password: '[redacted]',
      });
    });

    test('writers of every kind share a log, which rotates and is compressed', async () => {
      expect(await writers('share', [MAPPED, MAPPED, WRITTEN, THREAD])).toEqual({
        records: 4000,
        journals: ['mapped', 'mapped', 'written', 'written'],
        errors: '',
        isCompressed: true,
        left: [],
      });
    });

    describe.each([
      ['mapped', [MAPPED]],
      ['written', [WRITTEN, WRITTEN, THREAD]],
    ])('a %s journal', (journal, kinds) => {
      test('is recovered after a kill in the middle of a write', async () => {
        const found = await writers('recover', kinds);
        expect(found).toEqual({ journal, recovered: [true], records: 100, notes: 1 });
      });

      test('loses and doubles nothing when writers are killed at random', async () => {
        expect(await writers('kill', kinds)).toEqual({ hasRecords: true, hasNotes: true });
      });
    });

    test.each([
      ['append: false empties a file that a sibling has open', 'emptied', ['b', 'c']],
      ['a rotation waits for a scanner', 'rotatedPastScanner', [2, ['a', 'b']]],
      [
        'a log grows while a viewer holds it, and rotates afterwards',
        'rotatedAfterViewer',
        [['abc'], ['abc', '']],
        'could not rotate',
      ],
      ['an idle sibling lets go of an archive', 'compressedBesideIdleSibling', [[], ['a', '']]],
      ['an archive that is pending deletion counts as gone', 'pastPendingDeletion', ['a', 'b']],
      ['a lock waits for a scanner', 'lockedPastScanner', 2],
      [
        'a fixed-length file is resized while a sibling has it open',
        'resizedBesideSibling',
        ['efg', ['lock']],
      ],
      ['a resize waits for a scanner', 'resizedPastScanner', [2, 'ef']],
      [
        'a fixed-length file keeps its size while a viewer holds it',
        'notResizedUnderViewer',
        'cdef',
        'could not rewrite',
      ],
      ['a viewer does not hold up a move to the archive', 'archivedUnderViewer', ['abcd', 'e']],
    ])('%s', async (_, scenario, found, ...errors) => {
      expect(JSON.parse(await app.node('files.mjs', scenario))).toEqual({
        found,
        errors: errors.map((text) => expect.stringContaining(text)),
      });
    });
  },
);
