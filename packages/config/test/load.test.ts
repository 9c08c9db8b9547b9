import { existsSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { configure, createLogger, getLogger, levelFromArgv, log as defaultLog } from '@log/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadConfig } from '../src/index.js';
import { findConfigFiles, readConfigData } from '../src/internal.js';
import { load, refusalOf, scratch, setVariables } from './support/scratch.js';

function workIn(folder: string) {
  const spy = vi.spyOn(process, 'cwd').mockReturnValue(folder);
  onTestFinished(() => spy.mockRestore());
}

describe('options', () => {
  test('a file sets levels, categories, formats, sinks and fields', () => {
    const { log, lines, records } = load({
      'log.yaml': `
        level: warn,net=error
        levels: { audit: 45 }
        fields: { service: shop, zip: 01234 }
        formats:
          brief: { type: pattern, template: '{level} {logger} {msg}' }
        sinks:
          main: { type: file, path: '@@/main.log' }
          trail: { type: file, path: '@@/audit.log', format: brief, level: audit }
        categories:
          db.pool: debug
          payments: { level: info, sinks: [trail], additive: false }
      `,
    });
    log.info('too low');
    log.getLogger('net').warn('too low');
    log.getLogger('db.pool.idle').debug('reaped');
    log.getLogger('payments').info('below the level of the sink');
    log.getLogger('payments').audit('refund');
    expect(records('main.log')).toMatchObject([{ msg: 'reaped', service: 'shop', zip: '01234' }]);
    expect(lines('audit.log')).toEqual(['audit payments refund']);
  });

  test('JSON says the same, and `sinks` may be a list as in code', () => {
    const sinks = [{ type: 'fileSink', path: '@@/a.log', format: 'logfmt' }];
    const { log, lines } = load({
      'log.json': JSON.stringify({ level: 'debug', sinks }, null, '\t'),
    });
    log.debug('hello');
    expect(lines('a.log')).toEqual([expect.stringMatching(/level=debug .* msg=hello$/)]);
  });

  test('`categories.default` chooses the sinks of the root, and no other sink is opened', () => {
    const { log, messages, path } = load({
      'log.yaml': `
        sinks:
          both: { type: file, path: '@@/both.log' }
          spare: { type: file, path: '@@/spare.log' }
        categories:
          default: { sinks: [both] }
          db: { sinks: [both] }
      `,
    });
    log.info('root');
    log.getLogger('db').info('db');
    expect(messages('both.log')).toEqual(['root', 'db']);
    expect(existsSync(path('spare.log'))).toBe(false);
  });

  test("the root keeps the code's sinks if the file has none for it", () => {
    const { log, memory, messages } = load({
      'log.yaml': `categories: { db: { sinks: [{ type: file, path: '@@/db.log' }] } }`,
    });
    log.getLogger('db').info('query');
    expect(messages('db.log')).toEqual(['query']);
    expect(memory.records).toMatchObject([{ msg: 'query' }]);
  });

  test.each([
    [
      '{ type: json, keys: { msg: message, pid: false, time: no } }',
      /^\{"level":"info","tid".*"message":"hi"\}$/,
    ],
    ['{ type: text, time: false, pid: false, tid: false }', /^INFO +hi$/],
    ['{ type: logfmt }', /msg=hi$/],
    ['{ type: pattern, template: " {msg} " }', /^ hi $/],
    ['TEXT', /INFO/],
  ])('the format %s', (format, line) => {
    const { log, lines } = load({
      'log.yaml': `sinks: [{ type: file, path: '@@/a.log', format: ${format} }]`,
    });
    log.info('hi');
    expect(lines('a.log')).toEqual([expect.stringMatching(line)]);
  });

  test('permissions are octal, and a line ending has a name', () => {
    const { log, path, lines } = load({
      'log.yaml': `sinks: [{ type: file, path: '@@/a.log', mode: 0600, eol: CRLF }]`,
    });
    log.info('hi');
    if (process.platform !== 'win32') expect(statSync(path('a.log')).mode & 0o777).toBe(0o600);
    expect(lines('a.log')[0]).toMatch(/\}\r$/);
  });

  test("rules of redaction add to the code's and to each other", () => {
    const { log, memory } = load(
      {
        'log.yaml': `redact: { keys: [pin], patterns: [Email, '/AB\\d+/i'] }`,
        'log.local.yaml': 'redact: { keys: [iban], paths: [user.ssn] }',
      },
      {},
      { redact: { keys: ['salary'] } },
    );
    log.info('a@example.com ab12', { pin: 1, iban: 2, salary: 3, user: { ssn: 4 }, kept: 5 });
    const hidden = '[redacted]';
    expect(memory.records[0]).toMatchObject({
      msg: `${hidden} ${hidden}`,
      fields: { pin: hidden, iban: hidden, salary: hidden, user: { ssn: hidden }, kept: 5 },
    });
  });

  test('limits, call sites and the system report', () => {
    const { log, memory } = load({
      'log.yaml': 'limits: { string: 50 }\ncallSite: WARN\nsystemReport: yes',
    });
    log.info('x'.repeat(500));
    log.warn('here');
    const [report, cut, placed] = memory.records;
    expect(report.fields).toHaveProperty('system');
    expect(cut.msg.length).toBeLessThan(100);
    expect([cut.src, placed.src?.file]).toEqual([
      undefined,
      expect.stringContaining('load.test.ts'),
    ]);
  });

  test("a file may use the code's custom levels", () => {
    expect(load({ 'log.yaml': 'level: AUDIT' }, {}, { levels: { audit: 45 } }).log.level).toBe(
      'audit',
    );
  });
});

describe('finding the files', () => {
  test('with no logger it configures the default tree, and a later configure() keeps it', () => {
    const early = getLogger('db');
    loadConfig(pathToFileURL(scratch({ 'a.yaml': 'level: db=trace' }).path('a.yaml')));
    configure({ level: 'error' });
    expect([defaultLog.level, early.level]).toEqual(['error', 'trace']);
  });

  test('the argument, then LOG_CONFIG, then log.yaml, then log.json', () => {
    const { folder, path } = scratch({
      'given.yaml': 'level: trace',
      'named.json': '{"level":"debug"}',
      'log.yaml': 'level: warn',
      'log.json': '{"level":"error"}',
      'only/log.json': '{"level":"fatal"}',
    });
    const levelFrom = (file?: string) => {
      const logger = createLogger();
      loadConfig(file, { logger });
      return logger.level;
    };
    workIn(folder);
    expect([levelFrom(), levelFrom('only')]).toEqual(['warn', 'fatal']);
    setVariables({ LOG_CONFIG: path('named.json') });
    expect([levelFrom(), levelFrom('given.yaml')]).toEqual(['debug', 'trace']);
  });

  test('no file is no error, unless one was named', () => {
    const { folder, path } = scratch();
    const logger = createLogger({ level: 'warn' });
    workIn(folder);
    expect([loadConfig({ logger }).files, logger.level]).toEqual([[], 'warn']);
    expect(() => loadConfig('gone.yaml', { logger })).toThrow(
      `${path('gone.yaml')}: there is no such file`,
    );
    setVariables({ LOG_CONFIG: 'gone.yaml' });
    expect(() => loadConfig({ logger })).toThrow('but LOG_CONFIG names it');
  });

  test('the files are offered as data, with their variables unfilled', () => {
    const { folder } = scratch({ 'log.yaml': 'level: ${SECRET} # note', 'log.levels': 'db=debug' });
    expect(findConfigFiles(undefined, folder).map(readConfigData)).toEqual([
      { level: '${SECRET}' },
      { categories: { db: 'debug' } },
    ]);
    expect(findConfigFiles('sub/gone.yaml', folder)).toEqual([]);
  });

  test('wrong arguments throw', () => {
    expect(() => loadConfig('')).toThrow('"path" must be the path of a file');
    expect(() => loadConfig('a', { wacth: true })).toThrow('unknown option "wacth"');
    expect(() => loadConfig('a', { sinkTypes: { a: 1 } })).toThrow('an object of functions');
  });
});

describe('the order of the sources', () => {
  test('code, file, override, levels file, LOG_LEVEL, command line, live change', () => {
    setVariables({ LOG_LEVEL: 'e=warn,f=warn,g=warn' });
    const { log, levelOf, config } = load(
      {
        'log.yaml': 'categories: { b: debug, c: debug, d: debug, e: debug }',
        'log.local.json': '{ "level": "c=info,d=info" }',
        'log.levels': 'd=notice\ne=notice',
      },
      {},
      { level: 'a=trace,b=trace' },
    );
    levelFromArgv(['--log-level', 'f=error,g=error'], { logger: log });
    log.getLogger('g').level = 'fatal';
    config.reload();
    expect([...'abcdefg'].map(levelOf).join()).toBe('trace,debug,info,notice,warn,error,fatal');
  });

  test('a switch builds on the earlier file, and a level replaces it', () => {
    const { log } = load({
      'log.yaml': 'level: a=trace,b=trace~info',
      'log.levels': 'a=~debug\nb=debug',
    });
    const isOn = (name: string, level: string) => log.getLogger(name).isLevelEnabled(level);
    expect([isOn('a', 'trace'), isOn('a', 'debug'), isOn('b', 'info')]).toEqual([
      true,
      false,
      true,
    ]);
  });

  test('an override changes one option, replaces a sink of another type, or switches one off', () => {
    const { log, messages, path } = load({
      'log.yaml': `
        sinks:
          tuned: { type: file, path: '@@/tuned.log', level: error }
          swapped: { type: syslog, url: 'udp://127.0.0.1:1' }
          dropped: { type: file, path: '@@/dropped.log' }
        categories: { db: { sinks: [dropped, { type: file, path: '@@/db.log' }] } }
      `,
      'log.local.yaml': `
        sinks:
          tuned: { level: debug }
          swapped: { type: file, path: '@@/swapped.log' }
          dropped: false
        categories: { db: debug }
      `,
    });
    log.getLogger('db').debug('hi');
    expect(['tuned.log', 'swapped.log', 'db.log'].map(messages)).toEqual([['hi'], ['hi'], ['hi']]);
    expect(existsSync(path('dropped.log'))).toBe(false);
  });

  test('an override whose lines are commented out changes nothing', () => {
    const { log, messages } = load({
      'log.yaml': `sinks: [{ type: file, path: '@@/a.log' }]`,
      'log.local.yaml': 'level:\nsinks:\n  # - stdout\n',
    });
    log.info('hi');
    expect(messages('a.log')).toEqual(['hi']);
  });
});

describe('variables', () => {
  test('fill text, numbers and switches, with defaults', () => {
    setVariables({ LEVEL: 'Debug', DEPTH: '2', REPORT: 'false', EMPTY: '', UNSET: undefined });
    const { log, memory } = load({
      'log.yaml': [
        'level: ${LEVEL}',
        'limits:\n  depth: ${DEPTH}',
        'systemReport: ${REPORT}',
        'callSite: ${UNSET:-}',
        'fields:\n  a: ${UNSET:-app-{date}}-${EMPTY:-y}\n  b: $${LEVEL} $5',
      ].join('\n'),
    });
    log.debug('hi');
    expect(memory.records.map(({ fields }) => fields)).toEqual([
      { a: 'app-{date}-y', b: '${LEVEL} $5' },
    ]);
  });

  test('one that is not set is no error in a value that the override replaces', () => {
    const { log } = load({
      'log.yaml': 'level: ${NOT_SET}\nsinks: { db: { type: postgres, url: "${NOT_SET}" } }',
      'log.local.yaml': 'level: warn\nsinks: { db: false }',
    });
    expect(log.level).toBe('warn');
  });

  test('they cannot blow a file up', () => {
    setVariables({ LONG: 'x'.repeat(50_000) });
    expect(refusalOf(`fields: { a: "${'${LONG}'.repeat(50_000)}" }`)).toContain('more than 1 MB');
  });

  test('what a variable holds stays text', () => {
    const text = '"\nlevel: trace\n${HOME} $& }';
    setVariables({ TEXT: text });
    const { log, memory } = load({ 'log.yaml': 'fields: { a: "${TEXT}" }' });
    log.info('hi');
    expect([log.level, memory.records[0].fields]).toEqual(['info', { a: text }]);
  });
});
