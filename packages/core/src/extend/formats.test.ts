import { expect, test, vi } from 'vitest';
import { capture } from '../../test/support/capture.js';
import { createLogger } from '../index.js';
import { memorySink } from '../testing/index.js';
import { defineFormat, escapeControls, lineSink, wrapFormat } from './index.js';

const FORGERY = 'a\nERROR forged\x1b[2J';

/** The line that a sink for a colour terminal gets for one message. */
function onTerminal(format, message) {
  vi.stubEnv('FORCE_COLOR', '1');
  let line;
  const open = () => ({ write: (text) => (line = text) });
  const sink = lineSink('terminal', { format }, open, { terminal: true });
  vi.unstubAllEnvs();
  createLogger({ sinks: [sink], env: false }).info(message);
  return line;
}

const bold = (escape, options) =>
  defineFormat(({ color }) => {
    return ({ msg }) => (color ? `\x1b[1m${escape(msg)}\x1b[0m` : escape(msg));
  }, options);

test('a defined format suits each of its sinks, and can be called with a record', () => {
  const format = bold(String);
  const memory = memorySink();
  const { log, lines } = capture({ format, sinks: [memory] });
  log.info('ready');
  expect(lines).toEqual(['ready\n']);
  expect(onTerminal(format, 'ready')).toBe('\x1b[1mready\x1b[0m\n');
  expect(format(memory.records[0])).toBe('ready');
});

test("a record's text cannot start a line or steer a terminal through a defined format", () => {
  expect(onTerminal(bold(String), FORGERY)).toBe(
    '\\u001b[1ma\n    ERROR forged\\u001b[2J\\u001b[0m\n',
  );
});

test('a format that escapes text itself keeps its colours', () => {
  expect(onTerminal(bold(escapeControls, { escapesText: true }), FORGERY)).toBe(
    '\x1b[1ma\\nERROR forged\\u001b[2J\x1b[0m\n',
  );
});

test('a wrapped format changes the redacted line, and knows its level', () => {
  const format = wrapFormat('json', (line, { levelValue }) => `<${levelValue}>${line}`);
  const { log, lines } = capture({ format });
  log.warn('m', { password: 'hunter2' });
  expect(lines).toEqual([expect.stringMatching(/^<40>\{.*"password":"\[redacted\]"\}\n$/)]);
});

test('a wrapped format can keep colours out', () => {
  expect(onTerminal(wrapFormat('text', String), 'm')).toContain('\x1b[');
  expect(onTerminal(wrapFormat('text', String, { color: false }), 'm')).not.toContain('\x1b[');
});

test.each([
  ['a defined', defineFormat(() => () => undefined)],
  ['an escaping', defineFormat(() => () => undefined, { escapesText: true })],
  ['a wrapped', wrapFormat('json', () => undefined)],
])('%s format that returns no string is reported', (_, format) => {
  const { log, lines, errors } = capture({ format });
  log.info('m');
  expect([lines, errors]).toEqual([[], ['a format must return a string']]);
});

test('wrong arguments throw at set-up', () => {
  expect(() => defineFormat('json')).toThrow('defineFormat: "create" must be a function');
  expect(() => defineFormat(String, { escapes: true })).toThrow('unknown option "escapes"');
  expect(() => capture({ format: defineFormat(() => 'line') })).toThrow('defineFormat: "create"');
  expect(() => wrapFormat('xml', String)).toThrow('wrapFormat: "format" must be');
  expect(() => wrapFormat('json')).toThrow('wrapFormat: "change" must be');
});
