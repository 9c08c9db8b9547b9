// An application and one of its libraries may each bring a release of core.
import { readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../../scripts/workspace.js';
import { unpackReleasedCore } from '../src/released-core.js';
import { runNode } from '../src/run-node.js';
import { RELEASES } from './stored.js';

const NAMES = { released: '@log/core', current: '@current/core' };

const pairs = RELEASES.flatMap((release) =>
  [
    ['released', 'current'],
    ['current', 'released'],
  ].flatMap(([own, other]) => [own, other].map((first) => ({ release, own, other, first }))),
);

describe.for(pairs)('$release: a $own core beside a $other one, $first loaded first', (pair) => {
  /** Runs `code` with the two copies as `own` and `other`. Nothing may be reported. */
  async function run(code) {
    const modules = dirname(dirname(unpackReleasedCore(pair.release)));
    symlinkSync(join(ROOT, 'packages'), join(modules, '@current'), 'junction');
    const program = `await import('${NAMES[pair.first]}');
      const own = await import('${NAMES[pair.own]}');
      const other = await import('${NAMES[pair.other]}');
      ${code}`;
    const cwd = dirname(modules);
    const { stdout, stderr } = await runNode(['--input-type=module', '-e', program], { cwd });
    expect(stderr).toBe('');
    const parse = (text) =>
      text
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line));
    return {
      printed: parse(stdout),
      file: () => parse(readFileSync(join(cwd, 'app.log'), 'utf8')),
    };
  }

  test('both log, redact, and see the context and the switch of either', async () => {
    const { printed } = await run(`
      await own.withContext({ a: 1 }, () => other.withContext({ b: 2 }, async () => {
        await null;
        own.addContext({ c: 3 });
        own.getLogger('own').info('%d', 1, { password: 'hunter2' });
        other.getLogger('other').info('%d', 2, { password: 'hunter2' });
      }));
      own.setEnabled(false);
      other.log.fatal('muted');`);
    const fields = { a: 1, b: 2, c: 3, password: '[redacted]' };
    expect(printed).toMatchObject([
      { logger: 'own', msg: '1', ...fields },
      { logger: 'other', msg: '2', ...fields },
    ]);
  });

  test("a tree takes the other's sinks and formats, and process.exit loses nothing", async () => {
    const { printed, file } = await run(`
      own.configure({ levels: { audit: 45 }, sinks: [
        other.fileSink('app.log', { durability: 'buffered' }),
        own.stdoutSink({ durability: 'buffered', format: other.json() }),
      ] });
      own.log.audit('paid', { token: 'hunter2' }, new Error('late', { cause: 'queue' }));
      process.exit();`);
    expect(file()).toEqual(printed);
    expect(printed).toMatchObject([
      {
        level: 'audit',
        msg: 'paid',
        token: '[redacted]',
        err: { message: 'late', cause: 'queue' },
      },
    ]);
  });

  test('a sink that both use stays open until the last one closes', async () => {
    const { file } = await run(`
      const sink = own.fileSink('app.log');
      const [first, second] = [own, other].map((core) => core.createLogger({ sinks: [sink] }));
      first.info('first');
      await first.close();
      second.info('second');
      await second.close();`);
    expect(file()).toMatchObject([{ msg: 'first' }, { msg: 'second' }]);
  });

  test('a crash is written once to the sinks of each copy that captures crashes', async () => {
    const { printed, file } = await run(`
      own.configure({ sinks: [own.fileSink('app.log', { durability: 'buffered' })] });
      other.log.info('started');
      own.captureCrashes();
      other.captureCrashes();
      process.on('uncaughtException', () => process.exit());
      setImmediate(() => { throw new Error('boom'); });`);
    const crash = { level: 'fatal', err: { message: 'boom' } };
    expect([file(), printed]).toMatchObject([[crash], [{ msg: 'started' }, crash]]);
  });
});
