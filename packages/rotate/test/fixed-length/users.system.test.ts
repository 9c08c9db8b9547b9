import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { temporaryLog } from '../support/setup.js';
import { descriptions } from './support.js';

const GROUP = 60_000;
const ROOT = { uid: 0, gid: 0, groups: [] };
const SERVICE = { uid: 60_001, gid: 60_001, groups: [GROUP] };
const COLLEAGUE = { uid: 60_002, gid: 60_002, groups: [GROUP] };

function logIn(uid, gid, mode) {
  const path = temporaryLog();
  fs.chownSync(dirname(path), uid, gid);
  fs.chmodSync(dirname(path), mode);
  return path;
}

describe.runIf(process.geteuid?.() === 0).each([[[]], [['--no-addons']]])(
  'with flags %j',
  (flags) => {
    function write(path, user, letters, options, opensAsRoot = false) {
      const plan = JSON.stringify({ path, options, ...user, messages: [...letters], opensAsRoot });
      const program = join(import.meta.dirname, 'as-user.mjs');
      const output = execFileSync(process.execPath, [...flags, program, plan], { timeout: 50_000 });
      expect(JSON.parse(output)).toEqual([]);
    }

    test("what root creates in the service's folder is the service's", () => {
      const path = logIn(SERVICE.uid, SERVICE.gid, 0o700);
      const archive = join(dirname(path), 'old/app.log');
      write(path, ROOT, 'abc', { maxRecords: 2 });
      write(path, ROOT, 'd', { maxRecords: 2, archive });
      write(path, SERVICE, 'ef', { maxRecords: 2, archive });
      expect([archive, path].map((file) => descriptions(file).join(''))).toEqual(['bcde', 'f']);
    });

    test.each([
      ['root', ROOT],
      ['a member of its group', COLLEAGUE],
    ])('the service goes on after %s has rewritten and archived its file', (_, user) => {
      const path = logIn(0, GROUP, 0o770);
      const archive = join(dirname(path), 'old/app.log');
      fs.writeFileSync(path, '');
      fs.chownSync(path, SERVICE.uid, GROUP);
      fs.chmodSync(path, 0o660);
      write(path, user, 'abc', { maxRecords: 2 });
      write(path, user, 'd', { maxRecords: 2, archive });
      write(path, SERVICE, 'ef', { maxRecords: 2, archive });
      expect([archive, path].map((file) => descriptions(file).join(''))).toEqual(['bcde', 'f']);
    });

    test("after setuid, it archives in the service's folder", () => {
      const path = logIn(SERVICE.uid, SERVICE.gid, 0o700);
      const archive = `${path}.old`;
      write(path, SERVICE, 'abc', { maxRecords: 2, archive }, true);
      expect([archive, path].map((file) => descriptions(file).join(''))).toEqual(['ab', 'c']);
    });

    // The portable lock has to rename a file for each hold.
    test.runIf(flags.length === 0).each([0o700, 0o755])(
      "after setuid, it wraps in root's folder of mode %i",
      (mode) => {
        const path = logIn(0, 0, mode);
        write(path, SERVICE, 'abc', { maxRecords: 2 }, true);
        expect(descriptions(path)).toEqual(['b', 'c']);
      },
    );
  },
);
