import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runNode } from './programs.js';
import { createProject, resolve } from './project.js';

const cwd = join(createProject(), 'runners');
const RECORD = /"msg":"through the console"/;
const optionsFor = (environment) => ({
  cwd,
  env: { EXPECTED_DOCUMENT: environment === 'jsdom' ? 'object' : 'undefined' },
});

function jest(testEnvironment, file, ...args) {
  const config = { rootDir: cwd, testEnvironment, testMatch: [`**/${file}`], transform: {} };
  const command = [resolve('jest/bin/jest'), '--config', JSON.stringify(config), '--no-watchman'];
  const flags = file.endsWith('.mjs') ? ['--experimental-vm-modules'] : [];
  return runNode(
    [...flags, ...command, '--testTimeout=60000', ...args],
    optionsFor(testEnvironment),
  );
}

function vitest(environment, ...args) {
  const program = join(dirname(resolve('vitest/package.json')), 'vitest.mjs');
  const command = [program, 'run', '--environment', environment, '--reporter=default'];
  return runNode([...command, ...args], optionsFor(environment));
}

describe('consoleSink', () => {
  test('Jest shows its output as that of the test file, and --silent hides it', async () => {
    const args = ['node', 'required.spec.cjs', '--verbose=false'];
    const output = await jest(...args);
    expect(output).toMatch(/PASS .*required\.spec\.cjs.*\n +● Console\s+console\.info\n +\{"time"/);
    expect(output).toMatch(RECORD);
    expect(await jest(...args, '--silent')).not.toMatch(RECORD);
  });

  test('vitest shows its output as that of the test, and --silent hides it', async () => {
    const output = await vitest('node');
    expect(output).toMatch(/stdout \| imported\.spec\.mjs > prints\n\{"time"/);
    expect(output).toMatch(RECORD);
    expect(await vitest('node', '--silent')).not.toMatch(RECORD);
  });
});

// Both runners may ask for the `browser` condition there, but the tests still run on Node.js.
describe('under jsdom, core has all of Node.js', () => {
  test.each(['required.spec.cjs', 'imported.spec.mjs'])('in Jest, for %s', async (file) => {
    expect(await jest('jsdom', file)).toContain('3 passed, 3 total');
  });

  test.each([
    ['as it comes', []],
    ['in a VM context', ['--pool=vmThreads']],
    ['when it transforms core', ['--mode=inline']],
  ])('in vitest, %s', async (_, args) => {
    expect(await vitest('jsdom', ...args)).toContain('3 passed (3)');
  });
});
