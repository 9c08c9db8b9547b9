import { expect, test } from 'vitest';
import { capture } from '../../test/support/capture.js';
import { createLogger } from '../index.js';
import { memorySink } from '../testing/index.js';

function brittle(write = (attempt) => attempt()) {
  const sink = {
    name: 'brittle',
    isBroken: true,
    records: [],
    write: (record) =>
      write(() => {
        if (sink.isBroken) throw new Error('cannot reach http://a:secret@host');
        sink.records.push(record);
      }),
  };
  return sink;
}

test.each([
  ['throws', undefined],
  ['rejects', async (attempt) => attempt()],
])('a sink that %s stops no other, and says on recovery what it lost', async (_, write) => {
  const [sink, other, heard] = [brittle(write), memorySink(), []];
  const log = createLogger({ sinks: [sink, other], onError: (_, { sink }) => heard.push(sink) });
  log.info('one');
  log.info('two');
  await log.flush();
  sink.isBroken = false;
  log.info('three');
  await log.flush();
  expect(other.messages).toEqual(['one', 'two', 'three']);
  expect(heard).toEqual(['brittle', 'brittle']);
  expect(sink.records).toMatchObject([
    { msg: 'three' },
    { msg: '2 records were lost: cannot reach http://a:[redacted]@host', fields: { lost: 2 } },
  ]);
});

test('a fallback gets what its sink could not take, and nothing counts as lost', async () => {
  const sink = Object.assign(brittle(), { fallback: memorySink() });
  const { log } = capture({ sinks: [sink] });
  log.info('one');
  sink.isBroken = false;
  log.info('two');
  await log.close();
  expect(sink.fallback.messages).toEqual(['one']);
  expect(sink.records).toMatchObject([{ msg: 'two' }]);
});

test('a loss that was never written is reported at close', async () => {
  const { log, errors } = capture({ sinks: [brittle()] });
  log.info('one');
  await log.close();
  expect(errors.at(-1)).toMatch(/^1 record was lost/);
});

test('flush waits for writes that are under way', async () => {
  const done = [];
  const slow = ({ msg }) =>
    new Promise((resolve) => setTimeout(resolve, 5)).then(() => done.push(msg));
  const { log } = capture({ sinks: [slow] });
  log.info('one');
  await log.flush();
  expect(done).toEqual(['one']);
});

test('flush and close settle although a sink hangs or throws', async () => {
  const hanging = { write() {}, flush: () => new Promise(() => {}), deadline: 1 };
  const throwing = { write() {}, close: () => Promise.reject(new Error('cannot close')) };
  const { log, errors } = capture({ sinks: [hanging, throwing] });
  await log.close();
  expect(errors).toEqual(['cannot close', expect.stringMatching(/^not finished after/)]);
});

test('a sink that logs comes to an end', () => {
  const { log, lines } = capture({ sinks: [() => log.info('again')] });
  log.info('first');
  expect(lines).toHaveLength(4);
});
