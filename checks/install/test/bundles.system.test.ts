import fs from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { readManifest, ROOT } from '../../../scripts/workspace.js';
import { emptyFolder, PATIENCE, run } from './programs.js';

const BUNDLES = [
  'esbuild.cjs',
  'esbuild.mjs',
  'webpack.cjs',
  'webpack.mjs',
  'webpack-development.cjs',
  'vite.mjs',
];

const packed = emptyFolder();
const built = emptyFolder();
const installed = { npm: emptyFolder(), pnpm: emptyFolder() };
const bare = emptyFolder();

beforeAll(async () => {
  const packages = ['core', 'lock'].map((name) => join(ROOT, 'packages', name));
  await run(packed, 'npm', 'pack', '--ignore-scripts', ...packages);
  const add = ['add', '--ignore-scripts', ...fs.readdirSync(packed).map((f) => join(packed, f))];
  for (const folder of [built, installed.npm, installed.pnpm]) {
    fs.writeFileSync(join(folder, 'package.json'), '{}');
  }
  await run(installed.npm, 'npm', ...add);
  await run(installed.pnpm, 'npx', '--yes', readManifest(ROOT).packageManager, ...add);
  await run(built, 'npm', ...add, 'esbuild@0.28', 'vite@8', 'webpack@5');

  fs.cpSync(join(import.meta.dirname, '../fixtures'), built, { recursive: true });
  expect(await run(built, process.execPath, 'bundle-lock.mjs')).toEqual({ stdout: '', stderr: '' });
  for (const folder of [bare, installed.npm, installed.pnpm]) {
    fs.cpSync(join(built, 'out'), join(folder, 'out'), { recursive: true });
  }
}, PATIENCE);

describe.each(BUNDLES)('%s', (name) => {
  const kindIn = (folder, cwd) => run(cwd, process.execPath, join(folder, 'out', name));

  test.each(['npm', 'pnpm'])('finds the addon that %s installed beside it', async (manager) => {
    expect(await kindIn(installed[manager], bare)).toEqual({ stdout: 'kernel\n', stderr: '' });
  });

  test('takes no addon from where it was built, or from the working directory', async () => {
    expect(await kindIn(bare, installed.npm)).toEqual({ stdout: 'portable\n', stderr: '' });
  });
});

test.each([
  ['commonjs', 'esbuild.cjs'],
  ['module', 'esbuild.mjs'],
])('a %s bundle on stdin takes no addon from the working directory', async (type, name) => {
  const program = `child_process.execFileSync(process.execPath, ['--input-type=${type}'],
    { input: fs.readFileSync('out/${name}'), encoding: 'utf8' }).trim()`;
  expect((await run(installed.npm, process.execPath, '-p', program)).stdout).toBe('portable\n');
});
