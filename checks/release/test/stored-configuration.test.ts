import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runNode } from '../src/run-node.js';
import { copyStored, logctl, readMoved, RELEASES } from './stored.js';

function logsIn(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith('.log'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

describe.for(RELEASES)('the configuration files of %s', (release) => {
  test('make a program write the same logs', async () => {
    const cwd = copyStored(release, 'configuration');
    const env = { SHOP_REGION: '', SHOP_LOGS: '' };
    expect(await runNode(['program.js'], { cwd, env })).toEqual({ stdout: '', stderr: '' });
    expect(logsIn(join(cwd, 'out'))).toEqual(logsIn(join(cwd, 'expected')));
  });

  test.for(['log.yaml', 'network.json'])('mean the same to logctl check: %s', async (file) => {
    const cwd = copyStored(release, 'configuration');
    const { stdout } = await logctl(['check', file, '--format', 'json'], { cwd });
    expect(JSON.parse(stdout)).toMatchObject(readMoved(cwd, 'checks.json')[file]);
  });
});
