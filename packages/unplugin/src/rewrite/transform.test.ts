import { createRequire } from 'node:module';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../test/project.js';

const require = createRequire(import.meta.url);
const core = require('@log/core');

// On the first line, so that a test's line numbers are those of its own text.
const START = `const { log, getLogger, writeLog } = require('@log/core');`;

/** Runs a script against the real logger. It can call `see(value)`, which returns the value. */
function execute(code, level = 'trace') {
  const [records, seen] = [[], []];
  core.configure({ level, levels: { audit: 45 }, sinks: [(record) => records.push(record)] });
  new Function('require', 'see', code)(require, (value) => (seen.push(value), value));
  return { records, seen, messages: records.map(({ msg }) => msg) };
}

function run(source, { level, ...options } = {}) {
  const { code, warnings } = rewrite(START + source, { file: 'src/app.js', ...options });
  return { ...execute(code, level), code, warnings };
}

describe('stripping', () => {
  test('removes the calls below the level, with their arguments', () => {
    const { messages, seen, code } = run(
      `log.trace(see('secret')); log.debug(see('secret')); log.log('DEBUG', see('secret'));
       log.child({ a: see('secret') }).debug('secret'); log.info('a'); log.log('warn', 'b')`,
      { minLevel: 'info' },
    );
    expect({ messages, seen }).toEqual({ messages: ['a', 'b'], seen: [] });
    expect(code).not.toContain('secret');
  });

  test('knows the level of writeLog and of custom levels', () => {
    const source = `writeLog('f', 'at'); log.writeLog('f', 'at'); log.audit('a')`;
    const count = (minLevel) => run(source, { minLevel, levels: { audit: 45 } }).records.length;
    expect(['info', 'notice', 'audit', 'error'].map(count)).toEqual([3, 1, 1, 0]);
  });

  test('keeps a call whose level is not known, unless all are removed', () => {
    const source = `const level = 'debug'; log.log(level, 'a'); log.log(...[level, 'b'])`;
    expect(run(source, { minLevel: 'fatal' }).messages).toEqual(['a', 'b']);
    expect(run(source, { minLevel: 'silent' }).messages).toEqual([]);
  });

  test('warns of arguments that change state', () => {
    const source = `let n = 0;\nlog.debug('a', n++);\nlog.debug(() => n++)`;
    expect(run(source, { minLevel: 'info' }).warnings).toEqual([
      'src/app.js:2: a log call was removed whose arguments assign, delete or yield',
    ]);
  });
});

describe('guarding', () => {
  test('evaluates arguments only while the level is on', () => {
    const { messages, seen } = run(
      `const db = log.child({});
       const f = (n) => { db.debug(see('a' + n)); db.log('debug', \`\${see('b' + n)}\`) };
       f(1); db.level = 'debug'; f(2)`,
      { level: 'info' },
    );
    expect({ messages, seen }).toEqual({ messages: ['a2', 'b2'], seen: ['a2', 'b2'] });
  });

  test('evaluates the logger once, and keeps it through nested calls', () => {
    const { records, seen } = run(
      `getLogger(see('outer')).info(String(getLogger(see('inner')).info(see('a'))))`,
    );
    expect(seen).toEqual(['outer', 'inner', 'a']);
    expect(records.map(({ logger, msg }) => `${logger} ${msg}`)).toEqual([
      'inner a',
      'outer undefined',
    ]);
  });

  test('keeps an optional call optional', () => {
    const source = `let a; if (false) a = log; a?.info(see(1)); a?.child({}).info(see(2))`;
    expect(run(source).seen).toEqual([]);
  });
});

describe('stamping', () => {
  test('gives the file, the line of the method and the nearest named function', () => {
    const { records } = run(`log.info();
      function plain() { [1].forEach(() => log.info('a')) }
      const arrow = () => log
        .log('info', 'a');
      class Shop { constructor() { log.info('a') } #pay() { log.info('a') } sell = () => this.#pay() }
      const object = { method() { const { info } = log; info('a') } };
      object.assigned = function () { writeLog('f', 'at') };
      plain(); arrow(); new Shop().sell(); object.method(); object.assigned()`);
    const file = 'src/app.js';
    expect(records.map(({ src }) => src)).toEqual([
      { file, line: 1 },
      { file, line: 2, function: 'plain' },
      { file, line: 4, function: 'arrow' },
      { file, line: 5, function: 'Shop' },
      { file, line: 5, function: '#pay' },
      { file, line: 6, function: 'method' },
      { file, line: 7, function: 'assigned' },
    ]);
  });

  test.each(['\n', '\r\n', '\r'])('counts lines that end in %j, after any text', (end) => {
    const { records } = run(`// 😀 é 日本${end}${end}log.info('😀', String('é'))// the end`);
    expect(records).toMatchObject([{ msg: '😀 é', src: { line: 3 } }]);
  });

  test('keeps odd names as text, and stays clear of the names in the file', () => {
    const file = `a"b'\`\${c}$&\u2028.js`;
    const source = `const Symbol = 1, _log$site0 = 2; ({ ['"\\n']() { log.info(see(_log$site0)) } })['"\\n']()`;
    expect(run(source, { file }).records).toMatchObject([
      { msg: '2', src: { file, function: '"\n' } },
    ]);
  });

  test('can be switched off', () => {
    const { records, seen } = run(`log.info('a'); log.debug(see(1))`, {
      callSite: false,
      level: 'info',
    });
    expect([records[0].src, seen]).toEqual([undefined, []]);
  });

  test('is not done twice, but a second pass still strips', () => {
    const { code } = run(`log.debug(see('a')); log.info(see('b'))`);
    const again = rewrite(code, { file: 'dist/app.js', minLevel: 'info' });
    expect(execute(again.code).records).toMatchObject([{ msg: 'b', src: { file: 'src/app.js' } }]);
  });
});

describe('check, here and milestone of @log/debug', () => {
  const source = `const { check, here, milestone } = require('@log/debug');
    see(check(see(1) > 2)); see(check(see(3), see('why')));
    check([].length, 'empty', { level: 'warn' });
    here(); milestone('ready', { a: 1 })`;

  test('are stamped, and a check gets the text of its condition', () => {
    const { records, seen } = run(source);
    expect(seen).toEqual([1, false, 3, 'why', true]);
    expect(records).toMatchObject([
      { level: 'error', msg: 'check failed: see(1) > 2', src: { file: 'src/app.js', line: 2 } },
      { level: 'warn', msg: 'empty', fields: { condition: '[].length' }, src: { line: 3 } },
      { msg: 'here: app.js:4' },
      { msg: 'milestone: ready', fields: { a: 1 }, src: { file: 'src/app.js', line: 4 } },
    ]);
  });

  test('go only when all calls do, and a check still gives its result', () => {
    expect(run(source, { minLevel: 'fatal' }).records).toHaveLength(4);
    const { records, seen } = run(source, { minLevel: 'silent' });
    expect({ records, seen }).toEqual({ records: [], seen: [1, false, 3, true] });
  });
});

test('a file that cannot be parsed is left to the bundler, with a warning', () => {
  const { code, warnings } = rewrite(`${START} log.debug(`, { minLevel: 'info' });
  expect(code).toBe(`${START} log.debug(`);
  expect(warnings).toEqual([expect.stringContaining('app.ts cannot be parsed')]);
});

test('any program does the same afterwards, and writes the same records from the level up', () => {
  const levels = ['debug', 'info', 'warn'];
  const call = fc
    .tuple(
      fc.constantFrom(
        'log',
        'db',
        '(log)',
        'db?',
        'getLogger("a")',
        'log // why\n',
        '(db ?? log).child({ a: 1 })',
      ),
      fc.constantFrom(...levels),
      fc.constantFrom(
        '',
        '"a"',
        '"a",',
        '"%d", 1 + 1',
        '{ a: [1] }, "b" /* ) */',
        '...["a", 2]',
        '(1, 2)',
        '() => "a"',
      ),
      fc.boolean(),
    )
    .map(([logger, level, args, byName]) =>
      byName ? `${logger}.log("${level}", ${args})` : `${logger}.${level}(${args})`,
    );
  const statement = fc.constantFrom(
    ';@',
    ';see(1)\nlog.info(@)\nsee(2)',
    ';if (see(0)) @; else @',
    ';@, see(3)',
    ';see(@ ?? 4); see(@ || 5); see(!@); see(@ ? 6 : 7)',
    ';see((() => @)()); see(typeof(@)); see(`${@}`)',
    ';see((function () { return(@) })())',
    ';see(@in {}); see(@ ** 2); see(@?.a)',
    ';for (@; see(false); @) @',
    ';do @\nwhile (see(false))',
    ';label: @',
  );
  const program = fc
    .array(fc.tuple(statement, call), { maxLength: 5 })
    .map((parts) => parts.map(([around, inner]) => around.replaceAll('@', inner)).join('\n'))
    .map((text) => `const db = getLogger('db')\n${text}`);
  const level = fc.constantFrom(...levels);

  fc.assert(
    fc.property(program, level, level, (source, minLevel, level) => {
      const wanted = (record) => levels.indexOf(record.level) >= levels.indexOf(minLevel);
      const outcome = ({ seen, records }) => ({
        seen,
        records: records
          .filter(wanted)
          .map(({ level, logger, msg, fields }) => [level, logger, msg, fields]),
      });
      // A call inside another call's arguments goes with it.
      fc.pre(!source.includes('see(1)') || (minLevel !== 'warn' && level !== 'warn'));
      expect(outcome(run(source, { minLevel, level }))).toEqual(
        outcome(execute(START + source, level)),
      );
    }),
    { seed: 6, numRuns: 300 },
  );
});
