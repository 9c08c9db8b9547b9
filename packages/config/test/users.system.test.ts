import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sendToAll, listEndpoints } from '../src/internal.js';
import { runProgram, startProgram } from './support/programs.js';
import { scratch, until } from './support/scratch.js';

test('the same user and root are admitted, and another user is not', async () => {
  expect(process.geteuid(), 'only root can act as other users').toBe(0);
  const { folder: cwd } = scratch();
  chmodSync(cwd, 0o1777);
  const { output } = startProgram('service.cjs', { cwd, args: ['plain', '60001'] });
  await until(() => output.stdout);

  const endpoints = listEndpoints(cwd);
  expect(await sendToAll(endpoints, { command: 'status' }, 50_000)).toMatchObject([
    { app: 'shop', reply: {} },
  ]);
  const as = async (user: string) =>
    JSON.parse(
      (await runProgram('operator.mjs', { cwd, args: [user, endpoints[0].address] })).stdout,
    );
  expect(await Promise.all([as('60001'), as('60002')])).toEqual([
    { found: 1 },
    { found: 0, error: expect.stringContaining('EACCES') },
  ]);
});
