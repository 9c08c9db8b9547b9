import { expect, test } from 'vitest';
import { byteSink } from '../node/byte-sink.js';
import { STAMP } from '../record/call-site.js';
import { createLogger } from '../root/roots.js';
import { PLAIN_OUTPUT } from './output.js';

const SITE = { file: 'src/ada.ts', line: 7 };

function open(options = {}) {
  const lines = [];
  const write = (line) => void lines.push(Buffer.from(line).toString());
  const sink = byteSink('test', {}, PLAIN_OUTPUT, () => ({ write }));
  return { log: createLogger({ ...options, sinks: [sink] }), last: () => lines.at(-1) };
}

test("a call site that was written before still obeys each record's fields and tags", () => {
  const stamp = { [STAMP]: Object.freeze({ ...SITE }) };
  const { log, last } = open();
  for (let round = 0; round < 2; round++) {
    log.info(stamp, 'a');
    expect(last()).toMatch(/"msg":"a","src":\{"file":"src\/ada.ts","line":7\}\}\n$/);
    log.info(stamp, { src: 1 });
    expect(JSON.parse(last())).toMatchObject({ src: 1, _src: SITE });
    log.child({ src: 2 }).info(stamp);
    expect(JSON.parse(last())).toMatchObject({ src: 2, _src: SITE });
    log.child({}, { tags: ['t'] }).info(stamp);
    expect(JSON.parse(last())).toMatchObject({ tags: ['t'], src: SITE });
  }
});

test("it obeys each tree's redaction and limits", () => {
  const stamp = { [STAMP]: Object.freeze({ ...SITE }) };
  open().log.info(stamp);
  const { log, last } = open({ redact: { patterns: [/ada/] }, limits: { record: 20_000 } });
  log.info(stamp);
  expect(JSON.parse(last()).src.file).toBe('src/[redacted].ts');
  log.info(stamp, { long: 'x'.repeat(30_000) });
  expect(JSON.parse(last())).not.toHaveProperty('src');
  expect(last().length).toBeLessThanOrEqual(20_000);
});

test('a site that can change is read anew', () => {
  const site = { ...SITE };
  const { log, last } = open();
  log.info({ [STAMP]: site });
  site.line = 8;
  log.info({ [STAMP]: site });
  expect(JSON.parse(last()).src.line).toBe(8);
});
