import { afterEach, expect, test, vi } from 'vitest';
import { capture } from '../../test/support/capture.js';
import { levelFromArgv, parseLevel, setEnabled } from '../index.js';

const ALL = ['trace', 'debug', 'info', 'notice', 'warn', 'error', 'fatal'];
const on = (logger) => ALL.filter((level) => logger.isLevelEnabled(level)).join(' ');

afterEach(() => vi.unstubAllEnvs());

test.each([
  [' INFO ', 'info'],
  ['Warning', 'warn'],
  ['verbose', 'trace'],
  ['critical', 'fatal'],
  ['none', 'silent'],
  ['off', 'silent'],
  ['constructor', undefined],
  [undefined, undefined],
])('parseLevel(%j) is %s', (name, level) => {
  expect(parseLevel(name)).toBe(level);
});

test('each method writes its level, also when detached', () => {
  const { log, records } = capture();
  for (const method of ALL.map((level) => log[level])) method('m');
  log.log('WARNING', 'm');
  expect(records().map(({ level }) => level)).toEqual([...ALL, 'warn']);
});

test.each([
  ['', 'warn error fatal'],
  ['db', 'debug info notice warn error fatal'],
  ['db.query.slow', 'debug info notice warn error fatal'],
  ['dbx', 'warn error fatal'],
  ['db.pool', ''],
  ['net', 'warn fatal'],
  ['net.dns', 'trace warn fatal'],
])('a spec gives the category "%s" the levels: %s', (category, levels) => {
  const level = ' warn, db = DEBUG,,db.pool=silent,net=~error,net.dns=+trace ';
  expect(on(capture({ level }).log.getLogger(category))).toBe(levels);
});

test('category by category, code gives way to LOG_LEVEL, the command line and a live change', () => {
  vi.stubEnv('LOG_LEVEL', 'b=debug,c=debug,d=debug');
  const { log } = capture({ level: 'a=trace,b=trace,c=trace,d=trace', env: true });
  levelFromArgv(['--log-level', 'c=warn', '--log-level=d=warn'], { logger: log });
  log.getLogger('d').level = 'error';
  const levels = () => [...'abcd'].map((name) => log.getLogger(name).level);
  expect(levels()).toEqual(['trace', 'debug', 'warn', 'error']);
  log.getLogger('d').level = undefined;
  expect(levels()).toEqual(['trace', 'debug', 'warn', 'warn']);
});

test('env: false ignores LOG_LEVEL', () => {
  vi.stubEnv('LOG_LEVEL', 'fatal');
  expect(capture({ level: 'debug' }).log.level).toBe('debug');
});

test('a wrong level from outside the options is reported and ignored', () => {
  vi.stubEnv('LOG_LEVEL', 'loud');
  const { log, errors } = capture({ level: 'warn', env: true });
  expect(levelFromArgv(['--log-level=db=noisy'], { logger: log })).toBeUndefined();
  levelFromArgv(['--log-level'], { logger: log });
  log.level = 'shrill';
  expect(log.level).toBe('warn');
  expect(errors).toEqual([
    expect.stringContaining('LOG_LEVEL is ignored: unknown level "loud"'),
    expect.stringContaining('--log-level is ignored: unknown level "noisy"'),
    '--log-level is ignored: it needs a level',
    expect.stringContaining('unknown level "shrill"'),
  ]);
});

test('a flag after -- belongs to another program', () => {
  const { log } = capture();
  expect(levelFromArgv(['--', '--log-level=warn'], { logger: log })).toBeUndefined();
});

test('an unknown level does not cost the record', () => {
  const { log, records, errors } = capture();
  log.log('loud', 'kept');
  expect(records()).toMatchObject([{ level: 'info', msg: 'kept' }]);
  expect(errors).toHaveLength(1);
});

test('a change reaches existing loggers and children at once', () => {
  const { log, messages } = capture({ level: 'info' });
  const child = log.getLogger('db.pool').child({}).child({});
  child.debug('before');
  log.getLogger('db').level = 'debug';
  child.debug('during');
  log.getLogger('db').level = undefined;
  child.debug('after');
  expect(messages()).toEqual(['during']);
});

test('a child takes the level of a spec, and reports the categories that it ignores', () => {
  const { log, errors } = capture();
  expect(log.child({}, { level: 'warn,pool=trace' }).level).toBe('warn');
  expect(errors).toEqual([expect.stringContaining('ignores the categories in "warn,pool=trace"')]);
});

test('a debug child under an info parent reaches the sinks, and leaves the parent alone', () => {
  const { log, messages } = capture({ level: 'info' });
  const child = log.child({}, { level: 'debug' });
  child.debug('child');
  log.debug('parent');
  child.level = undefined;
  child.debug('inherits again');
  expect(messages()).toEqual(['child']);
});

test('a custom level has a method and a place among the others', () => {
  const { log, records } = capture({ levels: { audit: 45 }, level: 'audit' });
  log.warn('below');
  log.getLogger('db').child({}).audit('at');
  log.error('above');
  expect(records().map(({ level }) => level)).toEqual(['audit', 'error']);
  expect(capture().log.audit).toBeUndefined();
});

test('setEnabled(false) mutes every tree', () => {
  const { log, messages } = capture();
  setEnabled(false);
  log.child({}, { level: 'trace' }).fatal('muted');
  setEnabled(true);
  log.info('heard');
  expect(messages()).toEqual(['heard']);
});
