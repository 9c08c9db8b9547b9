import { describe, expect, test } from 'vitest';
import { run } from './support/program.js';

/** Runs a program that logs to `sink`, and returns what it has passed to `say`, and its errors. */
async function saidBy(sink, program) {
  const { stdout } = await run(`
    import { writeSync } from 'node:fs';
    import { lineSink, networkSink, recordSink, wrapSink } from '@log/core/extend';
    const say = (text) => void writeSync(1, text + '\\n');
    const never = () => new Promise(() => {});
    const fallback = ({ msg }) => say('fallback ' + msg);
    const holding = (sink, held = []) => wrapSink('hold', sink, {
      write: (record) => void held.push(record),
      flush: (inner) => held.splice(0).forEach(inner.write),
    });
    core.configure({ sinks: [${sink}], onError: ({ message }) => say(message) });
    ${program}`);
  return stdout.split('\n').slice(0, -1);
}

const unfinished = (what, reason = 'the process exits') =>
  `gave up ${what}, which may have arrived: ${reason}`;

describe('a write whose promise has not settled', () => {
  const write = `(item) => JSON.stringify(item).includes('done') ? Promise.resolve() : never()`;
  const program = `log.info('a'); log.info('done'); log.info('b'); await new Promise(setImmediate);`;

  test.each([
    ['recordSink', `recordSink('s', { fallback }, () => ({ write: ${write} }))`, 'process.exit()'],
    ['lineSink', `lineSink('s', { fallback }, () => ({ write: ${write} }))`, 'throw new Error()'],
    ['a plain sink', `{ fallback, write: ${write} }`, ''],
  ])('goes to the fallback of %s at exit', async (_, sink, ending) => {
    expect(await saidBy(sink, program + ending)).toEqual([
      'fallback a',
      'fallback b',
      unfinished('2 unfinished writes'),
    ]);
  });

  test('counts as lost without a fallback', async () => {
    expect(await saidBy(write, `${program} process.exit();`)).toEqual([
      `2 records were lost: ${unfinished('2 unfinished writes')}`,
      unfinished('2 unfinished writes'),
    ]);
  });

  test('is given up once if it begins in an exit listener and then rejects', async () => {
    const sink = `{ fallback, write: () => Promise.reject(new Error('down')) }`;
    const said = await saidBy(sink, `process.on('exit', () => log.info('late'));`);
    expect(said.slice(0, 2)).toEqual(['fallback late', unfinished('1 unfinished write')]);
    expect(said.slice(2)).not.toContain('fallback late');
  });

  test('is given up when the sink closes, while its fallback is open', async () => {
    const sink = `{ deadline: 0, write: never, fallback: { write: fallback, close: () => say('closed') } }`;
    expect((await saidBy(sink, `log.info('a'); await log.close();`)).slice(-3)).toEqual([
      'fallback a',
      unfinished('1 unfinished write', 'the sink is closed'),
      'closed',
    ]);
  });

  test('is only counted beyond the first 10,000', async () => {
    const flood = `for (let count = 0; count < 10_003; count++) log.info('m');`;
    const said = await saidBy('{ fallback, write: never }', flood);
    expect(said.filter((line) => line === 'fallback m')).toHaveLength(10_000);
    expect(said.at(-2)).toMatch(/^3 records were lost/);
  });
});

describe('a record that reaches a network sink during the exit', () => {
  const sending = (more = '') => `networkSink('n', {}, { send: never, sendSync(batch) {
    say('sent ' + batch.records().map(({ msg }) => msg)); ${more} return true; } })`;
  const program = `log.info('a'); log.info('b'); process.exit();`;

  test('from a wrapper goes to sendSync, in a batch', async () => {
    expect(await saidBy(`holding(holding(${sending()}))`, program)).toEqual(['sent a,b']);
  });

  test("from an exit listener goes to sendSync, before or after core's own listener", async () => {
    const listeners = `process.on('exit', () => log.info('early')); log.info('a');
      process.on('exit', () => log.info('late')); process.exit();`;
    expect(await saidBy(sending(), listeners)).toEqual(['sent a,early', 'sent late']);
  });

  test('without sendSync goes to the fallback, which is flushed, with one report', async () => {
    const buffer = `{ held: [], write(record) { this.held.push(record); },
      flush() { this.held.splice(0).forEach(fallback); } }`;
    const sink = `holding(networkSink('n', { fallback: ${buffer} }, never))`;
    expect((await saidBy(sink, program)).sort()).toEqual([
      'fallback a',
      'fallback b',
      'gave up 2 records: the process exits',
    ]);
  });

  test('is counted as lost only once', async () => {
    const said = await saidBy(
      `networkSink('n', {}, never)`,
      `process.on('exit', () => log.info('a'));`,
    );
    expect(said.filter((line) => line.includes(' lost: '))).toHaveLength(1);
  });

  test('from sendSync itself is refused', async () => {
    const said = await saidBy(sending(`log.info('sending');`), program);
    expect(said.filter((line) => line.startsWith('sent'))).toEqual(['sent a,b']);
  });
});

test('a plain sink is flushed after a late exit listener, also if its flush logs', async () => {
  const sink = `{ write: ({ msg }) => say(msg), flush: () => log.info('flushed') }`;
  const said = await saidBy(sink, `process.on('exit', () => log.info('late'));`);
  expect(said).toEqual(['flushed', 'late', 'flushed']);
});
