import { listLogFiles } from '@log/rotate';
import { expect, test } from 'vitest';
import { newWriterGroup } from './support/setup.js';

test("a log rotates and compresses under Node's permission model", async () => {
  const isStable = process.allowedNodeEnvironmentFlags.has('--permission');
  const flags = [
    isStable ? '--permission' : '--experimental-permission',
    '--no-warnings',
    '--allow-fs-read=*',
    '--allow-fs-write=*',
  ];
  const group = newWriterGroup({ maxSize: 2000, compress: true });
  const writer = group.start({ count: 50 }, { flags });
  await writer.ended;
  expect([writer.errors, group.audit().records]).toEqual(['', 50]);
  expect(listLogFiles(group.path)[0]).toMatch(/\.gz$/);
});
