import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../../../scripts/workspace.js';
import { installOnWindows, PATIENCE } from '../src/application.js';

describe.runIf(process.platform === 'linux' && process.arch === 'x64')(
  '@log/lock under Wine',
  { timeout: PATIENCE },
  () => {
    let app;
    beforeAll(async () => void (app = await installOnWindows(['core', 'lock'])), PATIENCE);
    afterAll(() => app?.remove());

    test('the addon locks and maps as it does on Linux', async () => {
      const name = 'native-contract.mjs';
      copyFileSync(join(ROOT, 'packages/lock/test/fixtures', name), join(app.folder, name));
      expect(await app.node(name, 'contract')).toBe('kept\n');
    });

    test("the default is the kernel's lock, and a drive counts as local", async () => {
      const program = `[require('@log/lock').fileLock('default.lock').kind,
        require('@log/lock/internal').fileSystemOf('.').overwriting].join()`;
      expect(await app.node('--print', program)).toBe('kernel,may copy\n');
    });

    describe.each(['processes', 'threads'])('%s', (role) => {
      test.each(['kernel kernel kernel', 'portable portable portable', 'kernel portable kernel'])(
        'exclude each other: %s',
        async (kinds) => {
          const counter = `${role} ${kinds}`;
          const output = await app.node('lock-count.mjs', role, counter, ...kinds.split(' '));
          expect(output).toBe('{"codes":[0,0,0],"count":150}\n');
        },
      );
    });

    describe.each(['process', 'thread'])('a killed %s', (role) => {
      test.each(['kernel', 'portable'])('frees the %s lock', async (kind) => {
        const output = await app.node('lock-kill.mjs', role, `${role}-${kind}.lock`, kind);
        expect(JSON.parse(output)).toEqual({ whileAlive: false, isNamed: true, afterDeath: true });
      });
    });

    test('a mapped file is whole after a kill', async () => {
      expect(await app.node('map-kill.mjs')).toBe('300000\n');
    });
  },
);
