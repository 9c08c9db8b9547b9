import { describe, expect, test } from 'vitest';
import { run } from '../../test/support/program.js';
import { createLogger } from '../index.js';
import { memorySink, sinkConformance } from '../testing/index.js';
import { checkOptions, LINE_WRITER_RULES, lineSink, recordSink, WRITER_RULES } from './index.js';

function treeWith(sink) {
  const errors = [];
  const onError = (error, details) => errors.push(`${details.sink}: ${error.message}`);
  return { log: createLogger({ sinks: [sink], env: false, onError }), errors };
}

/** A writer that delivers only when it is flushed, and a little later. */
function holdingWriter(delivered) {
  const held = [];
  return {
    write: (item) => void held.push(item),
    async flush() {
      const items = held.splice(0);
      await new Promise(setImmediate);
      delivered.push(...items);
    },
  };
}

describe.each([
  ['lineSink', lineSink, (line) => JSON.parse(line).msg],
  ['recordSink', recordSink, ({ msg }) => msg],
])('%s', (name, createSink, messageOf) => {
  const checks = sinkConformance(() => {
    const delivered = [];
    const sink = createSink('test', {}, () => holdingWriter(delivered));
    return { sink, read: () => delivered.map(messageOf) };
  });
  for (const check of checks) test(check.name, check.run);

  test.each([
    ['throws', () => JSON.parse('{')],
    ['rejects', () => Promise.reject(new Error('down'))],
  ])('a record goes to the fallback if write %s', async (_, write) => {
    const fallback = memorySink();
    const { log, errors } = treeWith(createSink('test', { fallback }, () => ({ write })));
    log.info('kept', { id: 7 });
    await log.flush();
    expect(fallback.records).toMatchObject([{ msg: 'kept', fields: { id: 7 } }]);
    expect(errors).toEqual([expect.stringMatching(/^test: /)]);
  });

  test('what a writer gives up later reaches the fallback', async () => {
    const fallback = memorySink();
    const { log, errors } = treeWith(
      createSink('test', { fallback }, (host) => {
        const held = [];
        return {
          write: (item) => void held.push(item),
          flush: () => held.length > 0 && host.fail(new Error('batch failed'), held.splice(0)),
        };
      }),
    );
    log.info('late failure');
    await log.flush();
    expect(JSON.stringify(fallback.records)).toContain('late failure');
    expect(errors).toEqual(['test: batch failed']);
  });

  test('a flush that never ends is reported at the deadline, and the writer still closes', async () => {
    let isClosed = false;
    const { log, errors } = treeWith(
      createSink('test', { deadline: 20 }, () => ({
        write() {},
        flush: () => new Promise(() => {}),
        close: () => (isClosed = true),
      })),
    );
    log.info('m');
    await log.close();
    await expect.poll(() => isClosed).toBe(true);
    expect(errors[0]).toMatch(/^test: .*20 ms/);
  });

  test('a closed sink gets a new writer when a tree takes it up', async () => {
    const events = [];
    const sink = createSink('test', {}, () => {
      events.push('open');
      return { write: (item) => events.push(messageOf(item)), close: () => events.push('close') };
    });
    for (const message of ['first', 'second']) {
      const { log } = treeWith(sink);
      log.info(message);
      await log.close();
    }
    expect(events).toEqual(['open', 'first', 'close', 'open', 'second', 'close']);
  });

  test("wrong options throw under the sink's name, and its author's own pass", () => {
    const open = () => ({ write() {} });
    expect(() => createSink('mine', { deadline: -1 }, open)).toThrow('mine: "deadline" must be');
    expect(() => createSink('mine', {}, () => undefined)).toThrow('mine: "open" must be');
    expect(() => createSink('mine', {}, 'writer')).toThrow('mine: "open" must be');
    expect(createSink('mine', { topic: 'logs', level: 'warn' }, open).level).toBe('warn');
  });

  test.each([
    ['the event loop runs empty', 'await new Promise(setImmediate);', ''],
    ['process.exit is called', '', 'process.exit();'],
  ])('the writer is flushed when %s', async (_, pause, ending) => {
    const { stdout, stderr, code } = await run(`
      import { writeSync } from 'node:fs';
      import { ${name} } from '@log/core/extend';
      let held = 0;
      const flush = async () => { ${pause} writeSync(1, 'x'.repeat(held)); held = 0; };
      core.configure({ sinks: [${name}('test', {}, () => ({ write: () => held++, flush }))] });
      log.info('one'); log.info('two'); ${ending}`);
    expect([code, stdout, stderr]).toEqual([0, 'xx', '']);
  });
});

test('a line has the format and ending that its user chose, and no secret', () => {
  const written = [];
  const options = { format: 'logfmt', eol: '\r\n' };
  const { log } = treeWith(
    lineSink('test', options, () => ({ write: (...args) => written.push(args) })),
  );
  log.getLogger('db').warn('a\nb', { password: 'hunter2' });
  expect(written).toEqual([
    [
      expect.stringMatching(/ msg="a\\nb" .*password=\[redacted\].*\r\n$/),
      { time: expect.any(Number), level: 'warn', levelValue: 40, logger: 'db' },
    ],
  ]);
});

test('lines for a terminal are text by default', () => {
  const lines = [];
  const open = () => ({ write: (line) => lines.push(line) });
  treeWith(lineSink('test', {}, open, { terminal: true })).log.info('ready');
  expect(lines).toEqual([expect.stringMatching(/INFO.* ready\n$/)]);
});

test('the rules for authors accept the option deadline', () => {
  for (const rules of [WRITER_RULES, LINE_WRITER_RULES]) {
    expect(() => checkOptions('mine', { deadline: 100, level: 'warn' }, rules)).not.toThrow();
  }
});
