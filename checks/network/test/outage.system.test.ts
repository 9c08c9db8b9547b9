import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { test } from 'vitest';
import { startReceiver } from '../../../packages/otel/test/receiver.js';
import { freePort } from '../src/daemon.js';
import { startPostgres, startRsyslog } from '../src/index.js';
import { env, fixture, linesOf, messagesIn, until } from './programs.js';

const COUNT = 100_000;
const OUTAGE_MS = 10_000;
const QUEUE_SIZE = 4_000_000;
/** For what is not queued records: compiled code, and one batch on its way. */
const ALLOWANCE = 1_500_000;

const SERVERS = {
  async rsyslog() {
    const server = await startRsyslog();
    return Object.assign(server, { texts: () => linesOf(server.file) });
  },
  async PostgreSQL() {
    const server = await startPostgres();
    return Object.assign(server, { texts: () => messagesIn(server.url, 'logs') });
  },
  async 'an OTLP receiver'() {
    const receiver = await startReceiver({ port: await freePort() });
    return { ...receiver, crash: receiver.stop, dispose: receiver.stop };
  },
};

/** A server that is killed may leave half a line, which the next one continues. */
const numbersIn = (texts) =>
  texts.flatMap((text) => [...text.matchAll(/record (\d+)\./g)].map(([, number]) => +number));

test.for(Object.keys(SERVERS))(
  '%s goes down in mid-stream for ten seconds: each record is there or in the fallback',
  { timeout: 180_000 },
  async (name, { expect, annotate, onTestFinished }) => {
    const server = await SERVERS[name]();
    const folder = mkdtempSync(join(tmpdir(), 'log-outage-'));
    const args = [server.url, join(folder, 'unsent.log'), String(QUEUE_SIZE)];
    const child = fork(fixture('stream'), args, { env, execArgv: ['--expose-gc'] });
    onTestFinished(async () => {
      child.kill();
      await server.dispose();
      rmSync(folder, { recursive: true });
    });
    const reports = [];
    child.on('message', ({ message }) => message && reports.push(message));
    const heard = (key) =>
      new Promise((resolve) => child.on('message', (said) => key in said && resolve(said[key])));
    const [outage, measured, exit] = [heard('outage'), heard('growth'), once(child, 'exit')];

    await outage;
    await server.crash();
    const [growth] = await Promise.all([measured, setTimeout(OUTAGE_MS)]);
    await server.start();
    child.send('back');
    expect(await exit).toEqual([0, null]);

    const files = readdirSync(folder).filter((file) => file.endsWith('.log'));
    const fallen = numbersIn(files.flatMap((file) => linesOf(join(folder, file))));
    const stored = await until(async () => {
      const numbers = numbersIn(await server.texts());
      expect(new Set([...numbers, ...fallen]).size).toBe(COUNT);
      return numbers;
    });
    const twice = stored.length + fallen.length - COUNT;
    await annotate(
      `${stored.length} stored, ${fallen.length} in the fallback, ${twice} twice; memory grew by ${growth} bytes`,
    );

    expect(stored.filter((number) => number >= 70_000).length).toBeGreaterThan(0);
    expect(fallen.length).toBeGreaterThan(20_000);
    expect(reports.join()).toContain(`the queue of ${QUEUE_SIZE} bytes is full`);
    expect(growth).toBeGreaterThan(QUEUE_SIZE / 2);
    expect(growth).toBeLessThan(QUEUE_SIZE + ALLOWANCE);
    if (name === 'PostgreSQL') expect(twice).toBe(0);
  },
);
