import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { copyStored, logctl, recordsIn, RELEASES, view } from './stored.js';

function readZip(path) {
  const files = Object.entries(unzipSync(readFileSync(path)));
  return Object.fromEntries(files.map(([name, bytes]) => [name, strFromU8(bytes)]));
}

describe.for(RELEASES)('the support bundle of %s', (release) => {
  test('is read whole once it is unpacked', async () => {
    const folder = copyStored(release, 'bundle');
    for (const [name, text] of Object.entries(readZip(join(folder, 'support.zip')))) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    const sources = ['rotating', 'journal'].map((name) => copyStored(release, name));
    const expected = recordsIn(...sources.map((source) => join(source, 'expected.jsonl')));
    expect(await view(join(folder, 'logs'))).toEqual(expected);
  });

  test('holds nothing that a new bundle of the same files lacks', async () => {
    const cwd = copyStored(release, 'bundle');
    const logs = ['rotating', 'journal'].map((name) => join(copyStored(release, name), 'logs'));
    const config = join(copyStored(release, 'configuration'), 'log.yaml');
    await logctl(['bundle', ...logs, '--config', config, '-m', 'It hangs', '-o', 'new.zip'], {
      cwd,
    });

    const [old, now] = ['support.zip', 'new.zip'].map((name) => readZip(join(cwd, name)));
    for (const name of Object.keys(old)) {
      expect(Object.keys(now)).toContain(name);
      if (name.startsWith('logs/')) expect(now[name]).toBe(old[name]);
      if (name.startsWith('config/')) expect(JSON.parse(now[name])).toEqual(JSON.parse(old[name]));
    }
    const manifest = JSON.parse(old['manifest.json']);
    const files = manifest.files.map((file) => ({ ...file, size: expect.any(Number) }));
    expect(JSON.parse(now['manifest.json'])).toMatchObject({
      ...manifest,
      created: expect.any(String),
      files: expect.arrayContaining(files.map((file) => expect.objectContaining(file))),
      deaths: manifest.deaths.map((death) => ({ ...death, log: expect.any(String) })),
    });
    const system = Object.keys(JSON.parse(old['system.json']));
    expect(Object.keys(JSON.parse(now['system.json']))).toEqual(expect.arrayContaining(system));
  });
});
