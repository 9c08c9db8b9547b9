import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createLogger } from '@log/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ConfigError, loadConfig } from '../src/index.js';
import { inspectConfig } from '../src/internal.js';
import { load, refusalOf, scratch, setVariables } from './support/scratch.js';

describe('a mistake is reported with its file, line and cause', () => {
  test.each([
    ['\nlevle: debug', '2:1: unknown option "levle"; did you mean "level"?'],
    ['system_report: true', '1:1: unknown option "system_report"; did you mean "systemReport"?'],
    ['colour: true', '1:1: unknown option "colour"; the options are $schema, version, level,'],
    ['filter: x', '1:1: unknown option "filter"; a filter is a function, so it is given in code'],
    ['level: db=dbeug', '1:1: unknown level "dbeug"; did you mean "debug"?'],
    ['level: a=info b=warn', '1:1: level: a comma is missing in "a=info b=warn"'],
    ['level: [info]', '1:1: "level" must be a level, such as debug; got a list'],
    ['level: info\nlevel: warn', '2:1: "level" is given twice, first on line 1'],
    ['version: 2', '1:1: "version" must be 1, the only version that this release reads; got 2'],
    ['levels: { info: 31 }', '1:11: a custom level: "levels" must be named by words that are not'],
    ['levels: { flush: 31 }', '1:11: a custom level: "levels" must be named unlike'],
    ['callSite: sometimes', '1:1: unknown level "sometimes"; the levels are trace, debug,'],
    ['categories:\n  a,b: info', '2:3: a category must be a dotted name'],
    [
      'categories:\n  db: { sink: [a] }',
      '2:9: unknown option "categories.db.sink"; did you mean "sinks"?',
    ],
    [
      'categories:\n  db: { sinks: main }',
      '2:9: "categories.db.sinks" must be a list, such as [a, b]; got "main"',
    ],
    [
      'sinks: { main: { type: stdout } }\ncategories: { db: { sinks: [mian] } }',
      '2:29: no sink is named "mian"; did you mean "main"?',
    ],
    [
      'sinks:\n  - type: rotating',
      '2:5: unknown type "rotating" in "sinks[0]"; did you mean "rotatingFile"?',
    ],
    [
      'sinks:\n  a: { path: a.log }',
      '2:3: "sinks.a.type" is missing; the types are stdout, stderr, console, file,',
    ],
    ['sinks:\n  a: { type: file }', '2:3: "sinks.a.path" is missing'],
    ['sinks:\n  a: stdout', '2:3: "sinks.a" must be a map with a "type", or false; got "stdout"'],
    [
      'sinks:\n  a: { type: file, path: "{day}.log" }',
      '2:20: "sinks.a.path" must be the path of a file, with no',
    ],
    [
      'sinks:\n  a: { type: file, path: a, mode: 440 }',
      '2:29: "sinks.a.mode" must be permissions in octal',
    ],
    [
      'sinks:\n  a: { type: rotatingFile, path: a, maxsize: 1MB }',
      '2:37: unknown option "sinks.a.maxsize"; did you mean "maxSize"?',
    ],
    [
      'sinks:\n  a: { type: rotatingFile, path: a, maxSize: 10M }',
      '2:37: "sinks.a.maxSize" must be a number of bytes above 0, or a size',
    ],
    [
      'sinks:\n  a: { type: rotatingFile, path: a, every: daily }',
      '2:37: "sinks.a.every" must be a period such as',
    ],
    [
      'sinks:\n  a: { type: stdout, level: wran }',
      '2:22: unknown level "wran"; did you mean "warn"?',
    ],
    [
      'sinks:\n  a: { type: stdout, format: jsno }',
      '2:22: no format is named "jsno"; did you mean "json"?',
    ],
    [
      'sinks:\n  a: { type: stdout, fallback: b }\n  b: { type: stderr, fallback: a }',
      '2:3: "sinks.a" leads back to itself',
    ],
    [
      'formats:\n  a: { type: text, colour: true }',
      '2:20: unknown option "formats.a.colour"; did you mean "color"?',
    ],
    ['formats:\n  a: { type: pattern, template: "{mgs}" }', '2:3: cannot make the format "a": '],
    [
      'redact:\n  patterns: [phone]',
      '2:14: a pattern must be email, card, credentials or /expression/flags; got "phone"',
    ],
    ['redact:\n  patterns: ["/(/"]', '2:14: Invalid regular expression'],
    ['redact:\n  paths: ["a..b"]', '2:11: "a..b" is not a path'],
    ['level: ${NOT_SET_ANYWHERE}', '1:1: the environment variable NOT_SET_ANYWHERE is not set'],
    ['level: ${A:info}', '1:1: "${A:info}" is neither ${NAME} nor ${NAME:-default}'],
    ['sinks:\n\t- stdout', '2:1: Tabs are not allowed as indentation'],
    ['level: info\n---\nlevel: warn', '2:1: a second document starts here'],
    ['- info', '1:1: the file must hold options'],
    ['fields: { __proto__: { a: 1 } }', '1:11: "__proto__" cannot be a key'],
  ])('%j', (text, message) => {
    expect(refusalOf(text).slice(0, `log.yaml:${message}`.length)).toBe(`log.yaml:${message}`);
  });

  test.each([
    ['sinks: [{ type: file, path: ${DIR}/a.log }]', 'needs quotes'],
    ['formats:\n  a:\n    type: pattern\n    template: {time} {msg}', 'needs quotes'],
    ['fields: { path: "C:\\logs" }', 'write "\\\\" or "/" in a path'],
  ])('the common mistake %j gets a hint', (text, hint) => {
    expect(refusalOf(text)).toContain(hint);
  });

  test('in JSON, in an override and in a levels file', () => {
    expect(refusalOf({ 'log.json': '{\n  "level": "info"\n  "env": true\n}' })).toMatch(
      /^log.json:[23]:\d+: /,
    );
    expect(refusalOf({ 'log.json': '{\n  "level": "info",\n\n' })).toMatch(/^log.json:2:\d+: .*\}/);
    expect(refusalOf({ 'log.yaml': 'env: true', 'log.local.yaml': '\n\nenv: maybe' })).toMatch(
      /^log.local.yaml:3:1: /,
    );
    expect(refusalOf({ 'log.levels': 'a=info\ndb debug\nnet=' }).split('\n')).toEqual([
      'log.levels:2: expected "category=level" or "default=level"; got "db debug"',
      'log.levels:3: expected "category=level" or "default=level"; got "net="',
    ]);
    expect(refusalOf({ 'log.levels': '\ndb=LOUD' })).toMatch(/^log.levels:2: unknown level "LOUD"/);
  });

  test('the message shows neither a secret nor a control code', () => {
    setVariables({ DATABASE: 'postgress//me:hunter2@127.0.0.1' });
    const message = refusalOf('"\\e[2J": 1\nsinks: [{ type: postgres, url: "${DATABASE}" }]');
    expect(message).toContain('"sinks[0].url" must be a URL that starts with postgres://');
    expect([message.includes('hunter2'), message.includes('\x1b')]).toEqual([false, false]);
  });

  test('a wrong file changes nothing, and opens or empties nothing', () => {
    const { path } = scratch({
      'old.log': 'kept\n',
      'log.yaml': `sinks: [{ type: file, path: '@@/old.log', append: false }, { type: file, path: '@@/new.log', format: { type: pattern, template: '{' } }]\nlevel: trace`,
    });
    const logger = createLogger();
    expect(() => loadConfig(path('log.yaml'), { logger })).toThrow(ConfigError);
    expect([
      logger.level,
      readFileSync(path('old.log'), 'utf8'),
      existsSync(path('new.log')),
    ]).toEqual(['info', 'kept\n', false]);
  });
});

describe('a file that could do harm', () => {
  test('one above 1 MB is refused, and one of 1 MB is read', () => {
    const padded = (size: number) => 'level: warn\n#'.padEnd(size, 'x');
    expect(refusalOf(padded(1_000_001))).toBe(
      'log.yaml: the file has 1000001 bytes, and the limit is 1 MB',
    );
    expect(load({ 'log.yaml': padded(1_000_000) }).log.level).toBe('warn');
  });

  const aliases = (name: string, count: number) => `[${Array(count).fill(`*${name}`)}]`;
  const laughs = Array.from(
    { length: 30 },
    (_, index) => `  a${index + 1}: &a${index + 1} ${aliases(`a${index}`, 9)}`,
  );
  const chain = Array.from(
    { length: 40 },
    (_, index) => `  a${index + 1}: &a${index + 1} [*a${index}]`,
  );

  test.each([
    ['many values', `fields:\n  a0: &a0 x\n${laughs.join('\n')}`, 'with its aliases written out'],
    [
      'much text',
      `fields:\n  a: &a ${'x'.repeat(100_000)}\n  b: ${aliases('a', 20)}`,
      'with its aliases written out',
    ],
    ['tokens', `fields: [${'a,'.repeat(400_000)}]`, 'more than 100,000 tokens'],
    ['stray brackets', '}'.repeat(900_000), 'log.yaml:1:1: Unexpected'],
    ['a circle', 'fields: &a { b: *a }', 'the alias "*a" needs a whole value'],
    ['depth by aliases', `fields:\n  a0: &a0 x\n${chain.join('\n')}`, 'nest more than 32 deep'],
    ['depth', `fields: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, 'nest more than 32 deep'],
  ])('a bomb of %s is refused', (_, text, cause) => {
    expect(refusalOf(text)).toContain(cause);
  });

  test('anchors and merges in moderation work', () => {
    const { log, messages } = load({
      'log.yaml': `
        sinks:
          a: &base { type: file, path: '@@/a.log', level: error }
          b: { <<: *base, path: '@@/b.log' }
      `,
    });
    log.info('low');
    log.error('high');
    expect([messages('a.log'), messages('b.log')]).toEqual([['high'], ['high']]);
  });

  test('no tag, type or file name runs code', () => {
    const { path } = scratch();
    const code = `process.getBuiltinModule('fs').writeFileSync(${JSON.stringify(path('ran'))}, '')`;
    expect(refusalOf(`level: !!js/function >\n  ${code}`)).toContain(
      'a file holds plain data only',
    );
    expect(refusalOf({ 'log.config.cjs': code })).toContain('never run as code');
    expect(refusalOf({ 'log.yaml': `sinks: [{ type: '@@/a.cjs' }]`, 'a.cjs': code })).toContain(
      'unknown type',
    );
    expect(refusalOf('sinks: [{ type: constructor }]')).toContain('unknown type');
    expect(existsSync(path('ran'))).toBe(false);
  });

  test.skipIf(process.platform === 'win32')('a named pipe is refused without a wait', () => {
    const { path } = scratch();
    execFileSync('mkfifo', [path('log.yaml')]);
    expect(() => inspectConfig(path('log.yaml'))).toThrow('this is not a regular file');
  });

  test('any damage to a good file gives a configuration, or a ConfigError with a line', () => {
    const good = `level: info,db=~debug
levels: { audit: 45 }
formats: { f: &f { type: pattern, template: '{msg}' } }
sinks:
  a: { type: rotatingFile, path: "\${D:-x}.log", keep: { days: 1 }, format: *f, fallback: b }
  b: { type: flightRecorder, sink: stderr }
categories:
  db: { level: audit, sinks: [b] }
redact: { patterns: [email, /a+/] }`;
    const { write, path } = scratch();
    const piece = fc.constantFrom(
      ...'\n\t :,-[]{}&*!|>?"\'#%$',
      '',
      '<<',
      'a',
      '0',
      'null',
      'false',
      '\n  ',
    );
    const edits = fc.array(fc.tuple(fc.nat(good.length), fc.nat(6), piece), { maxLength: 3 });
    const property = fc.property(edits, (list) => {
      write(
        'log.yaml',
        list.reduce(
          (text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut),
          good,
        ),
      );
      try {
        expect(inspectConfig(path('log.yaml')).categories[0].name).toBe('');
      } catch (error) {
        if (!(error instanceof ConfigError)) throw error;
        expect(error.problems.map(({ line }) => line > 0)).not.toContain(false);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 200 });
  });
});
