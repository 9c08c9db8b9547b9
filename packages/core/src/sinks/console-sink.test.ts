import { afterEach, expect, test, vi } from 'vitest';
import { consoleSink, createLogger, pattern } from '../index.js';
import { platform } from '../platform/index.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** The console is replaced only after the sink was made, as a test runner may do. */
function setUp(kind, sinkOptions, options) {
  vi.spyOn(platform, 'consoleKind').mockReturnValue(kind);
  const log = createLogger({ level: 'trace', sinks: [consoleSink(sinkOptions)], ...options });
  const calls = [];
  for (const method of ['debug', 'info', 'warn', 'error']) {
    vi.spyOn(console, method).mockImplementation((...args) => calls.push([method, ...args]));
  }
  return { log, calls };
}

test('each level goes to the method for its value', () => {
  const { log, calls } = setUp('plain', { format: pattern('{level}') }, { levels: { audit: 45 } });
  for (const level of ['trace', 'debug', 'info', 'notice', 'warn', 'audit', 'error', 'fatal']) {
    log[level]('x');
  }
  expect(calls.map((call) => call.join(' '))).toEqual([
    'debug trace',
    'debug debug',
    'info info',
    'info notice',
    'warn warn',
    'warn audit',
    'error error',
    'error fatal',
  ]);
});

test('by default a record is one argument: text on a terminal, and else JSON', () => {
  vi.stubEnv('NO_COLOR', '1');
  const printed = (kind) => {
    const { log, calls } = setUp(kind);
    log.info('100%s', { token: 't' });
    return calls;
  };
  expect(printed('terminal')).toEqual([
    ['info', expect.stringMatching(/INFO +100%s +token=\[redacted\]$/)],
  ]);
  expect(printed('plain')).toEqual([
    ['info', expect.stringMatching(/^\{.*"msg":"100%s","token":"\[redacted\]"\}$/)],
  ]);
});

test("in a browser, tags and the call site give way to a caller's fields", () => {
  const { log, calls } = setUp('browser', {}, { callSite: true });
  log.child({}, { tags: ['ui'] }).info('50%', { tags: 1, src: 'logo.png' });
  const _src = expect.objectContaining({ file: import.meta.filename.replaceAll('\\', '/') });
  expect(calls).toEqual([
    ['info', 'INFO  50%%', { tags: 1, src: 'logo.png', _tags: ['ui'], _src }],
  ]);
});

test('a console that throws costs the caller nothing, and the fallback gets the record', () => {
  const [fallback, onError] = [vi.fn(), vi.fn()];
  const { log } = setUp('plain', { fallback }, { onError });
  console.info.mockImplementation(() => {
    throw new Error('closed');
  });
  log.info('kept');
  expect(fallback).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ msg: 'kept' }));
  expect(onError).toHaveBeenCalledExactlyOnceWith(new Error('closed'), { sink: 'console' });
});

test('a wrong option throws', () => {
  expect(() => consoleSink({ format: 'xml' })).toThrow('consoleSink: "format" must be');
});
