// Started by store-release.js, in a folder in which the release is installed.

import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { logctlOf, readPackages } from '../src/packages.js';
import { runNode } from '../src/run-node.js';
import { recordControl } from './record-control.js';
import { storePackages } from './store-packages.js';

const target = process.argv[2];
const logctl = logctlOf(readPackages('node_modules/@log'));
const copy = (from, to) => fs.cpSync(from, to, { recursive: true, filter: isNoSocket });
const isNoSocket = (path) => !fs.lstatSync(path).isSocket();

copy(join(import.meta.dirname, 'programs'), 'programs');
fs.writeFileSync('package.json', '{ "name": "shop", "version": "1.0.0", "type": "module" }');

for (const name of ['json-lines', 'rotating', 'fixed-length']) await storeOutputOf(name);
for (const name of ['journal', 'lock']) await storeOutputOf(name, { isKilled: true });
await storeOutputOf('postgres', { args: [import.meta.resolve('@electric-sql/pglite')] });
await storeConfiguration();
await storeBundle();
await storeControl();
storePackages('.', target);

async function storeOutputOf(name, { args = [], isKilled = false } = {}) {
  fs.mkdirSync(name);
  await runNode([resolve(`programs/${name}.js`), ...args], { cwd: name }).catch((error) => {
    if (!isKilled || error.signal !== 'SIGKILL') throw error;
  });
  store(name);
}

async function storeConfiguration() {
  const cwd = 'configuration';
  copy('programs/configuration', cwd);
  await runNode(['program.js'], { cwd });
  fs.mkdirSync(join(cwd, 'expected'));
  for (const file of fs.readdirSync(join(cwd, 'out')).filter((name) => name.endsWith('.log'))) {
    copy(join(cwd, 'out', file), join(cwd, 'expected', file));
  }
  fs.rmSync(join(cwd, 'out'), { recursive: true });
  const checks = {};
  for (const file of ['log.yaml', 'network.json']) {
    const { stdout } = await runNode([logctl, 'check', file, '--format', 'json'], { cwd });
    checks[file] = JSON.parse(stdout);
  }
  fs.writeFileSync(join(cwd, 'checks.json'), JSON.stringify(checks, null, 2));
  store(cwd);
}

async function storeBundle() {
  fs.mkdirSync('bundle');
  const inputs = ['rotating/logs', 'journal/logs', '--config', 'configuration/log.yaml'];
  await runNode([logctl, 'bundle', ...inputs, '-m', 'It hangs', '-o', 'bundle/support.zip']);
  store('bundle');
}

async function storeControl() {
  fs.mkdirSync('control');
  const recording = await recordControl(
    logctl,
    resolve('programs/controlled.js'),
    resolve('control'),
  );
  fs.mkdirSync(join(target, 'control'));
  copy('programs/controlled.js', join(target, 'control/program.js'));
  fs.writeFileSync(join(target, 'control/recording.json'), JSON.stringify(recording, null, 2));
}

/** A journal is nearly all zeros, so it is kept gzipped. */
function store(name) {
  const folder = join(target, name);
  copy(name, folder);
  for (const file of fs.readdirSync(folder, { recursive: true })) {
    const path = join(folder, file);
    if (!path.endsWith('.journal')) continue;
    fs.writeFileSync(`${path}.gz`, gzipSync(fs.readFileSync(path)));
    fs.rmSync(path);
  }
}
