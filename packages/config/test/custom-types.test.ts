import type { LogRecord } from '@log/core';
import { memorySink } from '@log/core/testing';
import { describe, expect, test, vi } from 'vitest';
import { load, refusalOf } from './support/scratch.js';

describe("the program's own types", () => {
  test('a sink gets its options and its format, and the common options work', () => {
    class Pager {
      private lines: string[];
      private format: (record: LogRecord) => string;
      constructor(lines, format) {
        this.lines = lines;
        this.format = format;
      }
      write(record: LogRecord) {
        if (record.msg === 'lost') throw new Error('busy');
        this.lines.push(this.format(record));
      }
    }
    const paged: string[] = [];
    const pager = vi.fn(({ format }) => new Pager(paged, format));
    const spare = memorySink();
    const { log, errors } = load(
      {
        'log.yaml': `
          sinks:
            night: { type: pager, to: ops, level: error, fallback: { type: spare }, format: { type: shout, end: '!' } }
        `,
      },
      {
        sinkTypes: { pager, spare: () => (record) => spare.write(record) },
        formatTypes: {
          shout:
            ({ end }) =>
            (record) =>
              record.msg.toUpperCase() + end,
        },
      },
    );
    log.warn('quiet');
    log.error('fire');
    log.error('lost');
    expect(pager.mock.calls).toEqual([[{ to: 'ops', format: expect.any(Function) }]]);
    expect([paged, spare.records.map(({ msg }) => msg), errors]).toEqual([
      ['FIRE!'],
      ['lost'],
      ['busy'],
    ]);
  });

  test('a function that throws, or returns no sink, refuses the file', () => {
    const refuse = () => {
      throw new Error('"to" is missing');
    };
    const text = 'sinks:\n  night: { type: pager }';
    expect(refusalOf(text, { sinkTypes: { pager: refuse } })).toBe(
      'log.yaml:2:3: cannot make the sink "night": "to" is missing',
    );
    expect(refusalOf(text, { sinkTypes: { pager: () => 5 } })).toMatch(
      /must return a function, or an object/,
    );
  });

  test('one named console keeps its own options, and gets the common ones applied', () => {
    const memory = memorySink();
    const own = vi.fn(() => memory);
    const { log } = load(
      { 'log.yaml': 'sinks: [{ type: console, prefix: shop, level: warn }]' },
      { sinkTypes: { console: own } },
    );
    log.info('low');
    log.warn('high');
    expect([own.mock.calls, memory.messages]).toEqual([[[{ prefix: 'shop' }]], ['high']]);
  });

  test("a built-in type takes the program's copy of its function", () => {
    const rotatingFile = vi.fn(() => memorySink());
    load(
      { 'log.yaml': 'sinks: [{ type: rotatingFile, path: a.log, every: 1d }]' },
      { sinkTypes: { rotatingFile } },
    );
    expect(rotatingFile.mock.calls).toEqual([['a.log', { every: '1d' }]]);
  });
});
