import { Writable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { capture } from '../../test/support/capture.js';
import { memorySink, sinkConformance } from '../testing/index.js';
import { streamSink } from './stream-sink.js';

describe('streamSink conforms', () => {
  const open = () => {
    const messages = [];
    const write = (chunk, _, done) =>
      setImmediate(() => (messages.push(JSON.parse(chunk).msg), done()));
    return { sink: streamSink(new Writable({ write })), read: () => messages };
  };
  for (const { name, run } of sinkConformance(open)) test(name, run);
});

test('a stream that does not drain holds a bounded queue', () => {
  const stream = new Writable({ write() {} });
  const fallback = memorySink();
  const { log } = capture({ sinks: [streamSink(stream, { maxQueued: 1000, fallback })] });
  for (let count = 0; count < 100; count++) log.info('m');
  expect(stream.writableLength).toBeLessThan(1300);
  expect(fallback.records.length).toBeGreaterThan(80);
});

test('a stream that fails is reported, and raises no uncaught error', async () => {
  const stream = new Writable({ write: (_, __, done) => done(new Error('broken')) });
  const { log, errors } = capture({ sinks: [streamSink(stream)] });
  log.info('m');
  await log.flush();
  expect(errors).toEqual(['broken']);
});
