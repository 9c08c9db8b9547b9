import { renameSync, rmSync, symlinkSync } from 'node:fs';
import { createLogger } from '@log/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadConfig } from '../src/index.js';
import { runProgram } from './support/programs.js';
import { load, scratch, until } from './support/scratch.js';

const WATCH = { watch: true };

/** Waits until a watch that began just now has noticed an edit, and so any older one would have. */
async function aWatchWouldHaveSeenIt() {
  const witness = load({ 'log.yaml': 'level: info' }, WATCH);
  for (const level of ['warn', 'error']) {
    witness.write('log.yaml', `level: ${level}`);
    await until(() => witness.log.level === level);
  }
}

describe('watch', () => {
  test('follows a write in place, a rename over the file, and a removal and re-creation', async () => {
    const { log, write, path, memory } = load({ 'log.yaml': 'level: error' }, WATCH);
    write('log.yaml', 'level: debug');
    await until(() => log.level === 'debug');
    expect(memory.records).toMatchObject([
      { msg: 'configuration reloaded', fields: { files: [path('log.yaml')] } },
    ]);

    write('log.yaml.tmp', 'level: trace');
    renameSync(path('log.yaml.tmp'), path('log.yaml'));
    await until(() => log.level === 'trace');

    renameSync(path('log.yaml'), path('log.yaml~'));
    write('log.yaml', 'level: fatal');
    await until(() => log.level === 'fatal');
  });

  // On Windows, it takes a privilege to make a link.
  test.skipIf(process.platform === 'win32')(
    'follows the swap of links by which Kubernetes updates a ConfigMap',
    async () => {
      const { path, write } = scratch({ '..1/log.yaml': 'level: warn' });
      symlinkSync('..1', path('..data'));
      symlinkSync('..data/log.yaml', path('log.yaml'));
      const logger = createLogger();
      const config = loadConfig(path('log.yaml'), { watch: true, logger });
      onTestFinished(() => config.close());
      for (const [version, level] of [
        [2, 'error'],
        [3, 'fatal'],
      ] as const) {
        write(`..${version}/log.yaml`, `level: ${level}`);
        symlinkSync(`..${version}`, path('..data_tmp'));
        renameSync(path('..data_tmp'), path('..data'));
        rmSync(path(`..${version - 1}`), { recursive: true });
        await until(() => logger.level === level);
      }
      expect(config.files).toEqual([path('log.yaml')]);
    },
  );

  test('takes up a levels file that appears, and drops it when it goes', async () => {
    const { levelOf, write, path, config } = load({ 'log.yaml': 'level: warn' }, WATCH);
    write('log.levels', 'db=trace');
    await until(() => levelOf('db') === 'trace');
    expect(config.files).toEqual([path('log.yaml'), path('log.levels')]);
    rmSync(path('log.levels'));
    await until(() => levelOf('db') === 'warn');
  });

  test('a broken edit is reported once and changes nothing, and the next good one applies', async () => {
    const { log, write, errors } = load({ 'log.yaml': 'level: warn' }, WATCH);
    write('log.yaml', 'level: trace\nsnks: []');
    await until(() => errors.length > 0);
    await aWatchWouldHaveSeenIt();
    expect([log.level, ...errors]).toEqual([
      'warn',
      'the configuration stays as it was: log.yaml:2:1: unknown option "snks"; did you mean "sinks"?',
    ]);
    write('log.yaml', 'level: trace');
    await until(() => log.level === 'trace');
  });

  test('ends with close(), with the tree, and with a later loadConfig', async () => {
    const all = [1, 2, 3].map(() =>
      load({ 'log.yaml': 'level: warn', 'other.yaml': 'level: warn' }, WATCH),
    );
    all[0].config.close();
    await all[1].log.close();
    loadConfig(all[2].path('other.yaml'), { logger: all[2].log });
    for (const { write } of all) write('log.yaml', 'level: trace');
    await aWatchWouldHaveSeenIt();
    expect(all.map(({ log }) => log.level)).toEqual(['warn', 'warn', 'warn']);
    expect(all.map(({ config }) => config.reload())).toEqual([true, false, false]);
  });
});

describe('a reload', () => {
  function counted() {
    const events: string[] = [];
    const probe = vi.fn(({ id }) => {
      events.push(`open ${id}`);
      return { write() {}, close: () => events.push(`close ${id}`) };
    });
    return { events, options: { sinkTypes: { probe } } };
  }

  test('leaves a sink alone that has not changed, and opens the new before it closes the old', () => {
    const { events, options } = counted();
    const { write, config } = load(
      { 'log.yaml': 'sinks: [{ type: probe, id: a, x: 1 }, { type: probe, id: b }]' },
      options,
    );
    write(
      'log.yaml',
      'level: debug\nsinks: [{ type: probe, id: c }, { x: 1, id: a, type: probe }]',
    );
    config.reload();
    expect(events).toEqual(['open a', 'open b', 'open c', 'close b']);
  });

  test('that fails half way closes what it opened, and leaves the sinks in use as they were', () => {
    const { events, options } = counted();
    const { write, config, errors } = load(
      { 'log.yaml': 'sinks: [{ type: probe, id: a }]' },
      options,
    );
    write(
      'log.yaml',
      `sinks: [{ type: probe, id: a }, { type: probe, id: b }, { type: file, path: '@@/log.yaml/x' }]`,
    );
    expect(config.reload()).toBe(false);
    expect(events).toEqual(['open a', 'open b', 'close b']);
    expect(errors).toEqual([
      expect.stringMatching(/log.yaml:1:57: cannot make the sink "file": .*(ENOTDIR|EEXIST)/),
    ]);
  });

  test('keeps the configuration while the file is gone or empty', () => {
    const { log, write, path, config, errors, messages } = load({
      'log.yaml': `sinks: [{ type: file, path: '@@/a.log' }]`,
    });
    rmSync(path('log.yaml'));
    config.reload();
    write('log.yaml', '');
    config.reload();
    log.info('still here');
    expect(errors.map((error) => error.split(': ').at(-1))).toEqual([
      'there is no such file',
      'the file is empty',
    ]);
    expect(messages('a.log')).toEqual(['still here']);
  });

  test("gives the code's settings back when the file stops overriding them", () => {
    const { log, write, config, memory } = load(
      { 'log.yaml': `level: trace\nsinks: [{ type: file, path: '@@/a.log' }]` },
      {},
      { level: 'warn' },
    );
    write('log.yaml', '# nothing');
    config.reload();
    log.warn('back');
    expect([log.level, memory.records.map(({ msg }) => msg)]).toEqual(['warn', ['back']]);
  });

  test.each(['type: file, durability: buffered, append: false', 'type: rotatingFile, restarts: 1'])(
    'loses, doubles and reorders nothing with { %s }',
    async (options) => {
      const text = (level: string) => `sinks: [{ ${options}, path: '@@/a.log', level: ${level} }]`;
      const { log, write, config, messages, errors } = load({ 'log.yaml': text('info') });
      const numbers = Array.from({ length: 2000 }, (_, number) => String(number));
      for (const [index, number] of numbers.entries()) {
        log.info(number);
        if (index % 100 !== 50) continue;
        write('log.yaml', text(index % 200 === 50 ? 'debug' : 'info'));
        config.reload();
      }
      await log.close();
      expect([messages('a.log'), errors]).toEqual([numbers, []]);
    },
  );

  test('a thousand of them leak no descriptor, listener, timer or sink', async () => {
    const { folder } = scratch();
    const { stdout, stderr } = await runProgram('reloads.mjs', {
      cwd: folder,
      nodeFlags: ['--expose-gc'],
    });
    const { before, after, reloads, refusals } = JSON.parse(stdout);
    expect([stderr, reloads, refusals]).toEqual(['', 1000, 100]);
    expect({ ...after, heap: 0 }).toEqual({ ...before, heap: 0 });
    expect(after.heap - before.heap).toBeLessThan(2_000_000);
  });
});
