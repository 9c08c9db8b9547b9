import { expect, test } from 'vitest';
import { capture } from '../../test/support/capture.js';
import { parseLines, run } from '../../test/support/program.js';
import { parametersOf } from './parameter-names.js';
import { traced } from './traced.js';

const R = '[redacted]';
const durationMs = expect.any(Number);

test('a function logs its arguments, then its result and duration', () => {
  const { log, records } = capture();
  const add = traced(
    function add(a, b) {
      return this.base + a + b;
    },
    { logger: log },
  );
  expect(add.call({ base: 10 }, 1, 2)).toBe(13);
  expect([add.name, add.length]).toEqual(['add', 2]);
  expect(records()).toMatchObject([
    { level: 'debug', msg: 'add called', fn: 'add', args: [1, 2] },
    { level: 'debug', msg: 'add returned', result: 13, durationMs },
  ]);
});

test('an async function logs when it settles, and the same error reaches the caller', async () => {
  const { log, records } = capture();
  const error = new Error('declined');
  const pay = traced(async (ok) => (ok ? 'paid' : Promise.reject(error)), {
    logger: log,
    name: 'pay',
  });
  const paying = pay(true);
  expect(records()).toHaveLength(1);
  expect(await paying).toBe('paid');
  await expect(pay(false)).rejects.toBe(error);
  expect(records().slice(1)).toMatchObject([
    { result: 'paid' },
    { msg: 'pay called' },
    { msg: 'pay threw', err: { message: 'declined' }, durationMs },
  ]);
});

test('with its level off, it only calls', () => {
  const { log, lines } = capture({ level: 'info' });
  expect(() => traced(JSON.parse, { logger: log })('{')).toThrow(SyntaxError);
  expect(lines).toEqual([]);
});

test('arguments are masked by parameter name and by redactArgs', () => {
  const { log, records } = capture();
  const getToken = (user, password, pin, code, options) =>
    `${user}${password}${pin}${code}${options}`;
  traced(getToken, { logger: log, redactArgs: ['pin', 3] })('a', 'b', 'c', 'd', { apiKey: 'e' });
  expect(records()).toMatchObject([{ args: ['a', R, R, R, { apiKey: R }] }, { result: R }]);
});

test.each([
  ['token => 1', ['token']],
  ['async function name(a /* , b */, c = f(1, ")"), { d, e }, ...rest) {}', ['a', 'c', '', 'rest']],
  ['({ async *method(a, // b,\n c) {} }).method', ['a', 'c']],
  ['Math.max', []],
])('the parameters of %s are read', (source, names) => {
  expect(parametersOf((0, eval)(`(${source})`)).names).toEqual(names);
});

test.each([true, false])(
  'it decorates methods, with experimentalDecorators: %s',
  async (legacy) => {
    const { transpileModule } = await import('typescript');
    const source = `
    core.configure({ level: 'debug' });
    class Till {
      total = 1;
      @core.traced add(amount: number) { return this.total + amount; }
      @core.traced({ name: 'opening' }) static async open(password: string) { return 'open'; }
    }
    new Till().add(2);
    Till.open('secret');`;
    const compilerOptions = { target: 'es2022', experimentalDecorators: legacy };
    const { stdout } = await run(transpileModule(source, { compilerOptions }).outputText);
    expect(parseLines(stdout)).toMatchObject([
      { fn: legacy ? 'Till.add' : 'add', args: [2] },
      { result: 3 },
      { fn: 'opening', args: [R] },
      { result: 'open' },
    ]);
  },
);

test('a wrong option is named at set-up', () => {
  expect(() => traced(() => {}, { level: 'loud' })).toThrow('traced: "level": unknown level');
});
