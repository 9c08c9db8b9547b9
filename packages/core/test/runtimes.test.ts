import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parseLines, projectFolder, run } from './support/program.js';

/** Runs `source` in a process in which `setUp` has run before core is loaded. */
function runAfter(setUp, source, env) {
  const folder = projectFolder();
  fs.writeFileSync(path.join(folder, 'set-up.cjs'), setUp);
  return run(source, { folder, env, node: ['--require', './set-up.cjs'] });
}

test("Next.js's Date.now is not called, not even to report, but a fake one is", async () => {
  const { stdout, stderr } = await runAfter(
    `Date.now = (() => process.exit(1)).bind(null);`,
    `log.info('real'); log.log('loud', 'reported'); Date.now = () => 1000; log.info('fake');`,
    { NEXT_RUNTIME: 'nodejs' },
  );
  const years = parseLines(stdout).map(({ time }) => new Date(time).getUTCFullYear());
  expect(years[0]).toBeGreaterThan(2000);
  expect(years.at(-1)).toBe(1970);
  expect(stderr).toContain('unknown level "loud"');
});

test('a record is written where the host name and environment are refused, as by Deno', async () => {
  const { stdout, stderr } = await runAfter(
    `const refuse = () => { throw new Error('not capable'); };
    require('node:os').hostname = refuse;
    process.env = new Proxy(process.env, {
      get: (env, name) => (/^(LOG|NEXT)_/.test(name) ? refuse() : env[name]),
    });`,
    `log.info('hi');`,
  );
  expect([parseLines(stdout), stderr]).toMatchObject([[{ msg: 'hi', hostname: 'unknown' }], '']);
});
