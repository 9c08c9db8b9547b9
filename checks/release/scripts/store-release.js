// Has an installed release write its files, and keeps them in stored/NAME, with the code of its
// core, lock and rotate. Linux only.
//
//   node scripts/store-release.js FOLDER_WITH_NODE_MODULES NAME

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const WORK = '/tmp/app';
const NEUTRAL_BOOT_ID = '00000000-0000-0000-0000-000000000000\n';

const [installed, name] = process.argv.slice(2);
if (!name) throw new Error('usage: store-release.js FOLDER_WITH_NODE_MODULES NAME');
const target = join(import.meta.dirname, '../stored', name);
if (existsSync(target)) throw new Error(`${target} exists, and a release's files never change`);

// Namespaces of its own give the writer a neutral host name and boot id. With that boot id, a
// stored pid is never taken for that of a living process.
const inNamespaces = [
  ...['--map-root-user', '--uts', '--mount', 'sh', '-ec'],
  'hostname app-host; mount --bind boot-id /proc/sys/kernel/random/boot_id; exec "$@"',
  'sh',
];

// This throws if the folder is someone else's.
mkdirSync(WORK);
try {
  const copying = { recursive: true, verbatimSymlinks: true };
  cpSync(resolve(installed, 'node_modules'), join(WORK, 'node_modules'), copying);
  writeFileSync(join(WORK, 'boot-id'), NEUTRAL_BOOT_ID);
  const writer = [process.execPath, join(import.meta.dirname, 'write-files.js'), target];
  const env = { PATH: process.env.PATH, TZ: 'UTC' };
  execFileSync('unshare', [...inNamespaces, ...writer], { cwd: WORK, env, stdio: 'inherit' });
} finally {
  rmSync(WORK, { recursive: true });
}
