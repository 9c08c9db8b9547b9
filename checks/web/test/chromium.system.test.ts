import { join } from 'node:path';
import { build, preview } from 'vite';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { bundle } from '../scripts/bundle.js';
import { launchChromium, openPage } from './chromium.js';
import { needsNode, ON_NODE } from './expected.js';
import { until } from './programs.js';
import { createProject } from './project.js';

const root = join(createProject(), 'page');
let browser, url;

beforeAll(async () => {
  const config = { root, configFile: false, logLevel: 'warn' };
  await build(config);
  const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
  [url] = server.resolvedUrls.local;
  browser = await launchChromium();
  return () => Promise.all([browser.close(), server.close()]);
});

/** `run` calls a function there. It has the globals of `fixtures/page/expose.js`. */
async function open(place) {
  const { page, printed } = await openPage(browser, url);
  onTestFinished(() => page.close());
  let target = page;
  if (place === 'Web Worker') {
    [target] = await Promise.all([page.waitForEvent('worker'), page.evaluate(() => startWorker())]);
  }
  return { run: (code) => target.evaluate(code), printed };
}

describe.each(['page', 'Web Worker'])('in a %s', (place) => {
  test('the shared calls give the records and lines that they give on Node.js', async () => {
    const { run } = await open(place);
    expect(JSON.parse(await run(() => JSON.stringify(runCalls())))).toEqual(ON_NODE);
  });

  test('the default sink prints a heading and an object of fields, by level', async () => {
    const { run, printed } = await open(place);
    await run(() => {
      core.log.debug('off');
      core.log.info('plain');
      core.getLogger('cart').warn('100%c\nfull', { items: [1], password: 'hunter2' });
      core.log.level = 'trace';
      core.log.child({}, { tags: ['ui'] }).trace('fine');
      core.log.fatal('gone');
    });
    await until(async () =>
      expect(await printed()).toEqual([
        ['info', 'INFO  plain'],
        ['warning', 'WARN  cart  100%%c\\nfull', { items: [1], password: '[redacted]' }],
        ['debug', 'TRACE  fine', { tags: ['ui'] }],
        ['error', 'FATAL  gone'],
      ]),
    );
  });

  test('consoleSink prints objects, or lines if it is given a format', async () => {
    const { run, printed } = await open(place);
    await run(() => {
      const sinks = [core.consoleSink(), core.consoleSink({ format: 'logfmt' })];
      core.createLogger({ sinks }).info('paid', { total: 5 });
    });
    await until(async () =>
      expect(await printed()).toEqual([
        ['info', 'INFO  paid', { total: 5 }],
        ['info', expect.stringMatching(/^time=\S+ level=info .*msg=paid total=5$/)],
      ]),
    );
  });

  test("a record has the time, the page's host and the call site", async () => {
    const { run } = await open(place);
    const { record, before, after } = await run(() => {
      const [before, records] = [Date.now(), []];
      logFromModule(core.createLogger({ sinks: [(one) => records.push(one)], callSite: true }));
      return { record: records[0], before, after: Date.now() };
    });
    expect(record).toMatchObject({ pid: 0, tid: 0, hostname: '127.0.0.1' });
    expect(record.src.file).toContain(`${url}assets/`);
    expect(record.time).toBeGreaterThanOrEqual(before);
    expect(record.time).toBeLessThan(after + 2);
  });

  test('a context lasts until the first await, and bindContext carries it further', async () => {
    const { run } = await open(place);
    const seen = await run(() =>
      core.withContext({ id: 1 }, async () => {
        const [before, bound] = [core.getContext(), core.bindContext(core.getContext)];
        await null;
        return { before, after: core.getContext(), bound: bound() };
      }),
    );
    expect(seen).toEqual({ before: { id: 1 }, after: {}, bound: { id: 1 } });
  });

  test('a network sink sends without a flush, and tries again', async () => {
    const { run } = await open(place);
    const sent = await run(
      () =>
        new Promise((resolve) => {
          let attempts = 0;
          const sink = extend.networkSink('test', {}, async (batch) => {
            if (++attempts === 1) throw new Error('down');
            resolve(batch.records().map(({ msg }) => msg));
          });
          core.createLogger({ sinks: [sink] }).info('zwölf');
        }),
    );
    expect(sent).toEqual(['zwölf']);
  });

  test('a name that needs Node.js throws when it is called', async () => {
    const { run } = await open(place);
    await expect(run(() => core.fileSink('app.log'))).rejects.toThrow(needsNode('fileSink()'));
  });
});

test('windows and elements are named and not walked, also those of a frame', async () => {
  const { run } = await open('page');
  const fields = await run(() => {
    const frame = document.body.appendChild(document.createElement('iframe')).contentWindow;
    const records = [];
    core.createLogger({ sinks: [(record) => records.push(record)] }).info({
      own: [window, document.body],
      framed: [frame, Object.assign(frame.document.body, { state: 'of a framework' })],
      data: [new frame.Map([['a', 1]]), new frame.Date(0), new frame.TypeError('no')],
    });
    return records[0].fields;
  });
  expect(fields).toMatchObject({
    own: ['[Window]', '[HTMLBodyElement]'],
    framed: ['[Window]', '[HTMLBodyElement]'],
    data: [{ a: 1 }, '1970-01-01T00:00:00.000Z', { type: 'TypeError', message: 'no' }],
  });
});

test("a frame's DOMException is an error, also one of a subclass", async () => {
  const { run } = await open('page');
  const errors = await run(() => {
    const frame = document.body.appendChild(document.createElement('iframe')).contentWindow;
    const errors = [];
    const log = core.createLogger({ sinks: [({ fields }) => errors.push(fields.err)] });
    log.error(new frame.DOMException('late', 'AbortError'));
    log.error(new frame.OverconstrainedError('width', 'wide'));
    return errors;
  });
  expect(errors).toMatchObject([
    { type: 'AbortError', message: 'late' },
    { type: 'OverconstrainedError', message: 'wide' },
  ]);
});

test('events, files and media errors give their data, and only name the page', async () => {
  const { run } = await open('page');
  const fields = await run(async () => {
    const next = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve));
    const audio = new Audio('data:audio/wav,none');
    await next(audio, 'error');
    const clicked = next(document.body, 'click');
    document.body.click();
    const [reason, promise] = [new TypeError('no'), Promise.resolve()];
    const records = [];
    core.createLogger({ sinks: [(record) => records.push(record)] }).info({
      click: await clicked,
      error: new ErrorEvent('error', { error: reason, filename: 'http://a/b.js?token=abc' }),
      rejection: new PromiseRejectionEvent('unhandledrejection', { promise, reason }),
      close: new CloseEvent('close', { code: 1006 }),
      file: new File(['abc'], 'a.txt'),
      media: audio.error,
    });
    return records[0].fields;
  });
  expect(fields).toMatchObject({
    click: { type: 'click', target: '[HTMLBodyElement]', view: '[Window]' },
    error: { error: { type: 'TypeError' }, filename: 'http://a/b.js?token=[redacted]' },
    rejection: { reason: { message: 'no' }, promise: '[Promise]' },
    close: { type: 'close', code: 1006 },
    file: { name: 'a.txt', size: 3 },
    media: { code: 4 },
  });
});

test('an AudioWorklet, which has no `performance`, can log', async () => {
  const { code } = await bundle('worklet.js');
  const { page } = await openPage(browser, url);
  onTestFinished(() => page.close());
  const before = Date.now();
  const { records, errors } = await page.evaluate(async (code) => {
    const context = new OfflineAudioContext(1, 128, 44_100);
    const module = new Blob([code], { type: 'text/javascript' });
    await context.audioWorklet.addModule(URL.createObjectURL(module));
    const { port } = new AudioWorkletNode(context, 'logging');
    return new Promise((resolve) => (port.onmessage = ({ data }) => resolve(data)));
  }, code);
  expect([records, errors]).toMatchObject([[{ msg: 'zwölf', fields: { n: 1 } }], []]);
  expect(records[0].time).toBeGreaterThanOrEqual(before);
});
