import { expect, test } from 'vitest';
import { unpackReleasedCore } from '../src/released-core.js';
import { runNode } from '../src/run-node.js';
import { RELEASES } from './stored.js';

test.for(RELEASES)('the stored core of %s logs as ESM and as CommonJS', async (release) => {
  const program = `
    require('@log/core').log.info('required');
    import('@log/core').then(({ log }) => log.info('imported'));`;
  const { stdout } = await runNode(['-e', program], { cwd: unpackReleasedCore(release) });
  expect(stdout).toMatch(/"msg":"required".*\n.*"msg":"imported"/);
});
