import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import ts from 'typescript';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../../scripts/workspace.js';
import { readNodes } from './pages.js';

const project = mkdtempSync(join(tmpdir(), 'log-extending-'));
afterAll(() => rmSync(project, { recursive: true }));
mkdirSync(join(project, 'node_modules/@log'), { recursive: true });
symlinkSync(join(ROOT, 'packages/core'), join(project, 'node_modules/@log/core'), 'junction');
const require = createRequire(join(project, 'main.cjs'));
const { createLogger, withContext } = require('@log/core');
const { memorySink, sinkConformance } = require('@log/core/testing');

/** The function of this name, compiled from the page's sample. */
function fromPage(name) {
  const { node } = readNodes(join(ROOT, 'docs/extending.md')).find(
    ({ node }) => node.type === 'code' && node.value.includes(`export function ${name}`),
  );
  const file = join(project, `${name}.cjs`);
  writeFileSync(file, ts.transpile(node.value, { module: 'commonjs', target: 'es2023' }));
  return require(file)[name];
}

describe('the sink for Loki', () => {
  const lokiSink = fromPage('lokiSink');

  /** Stores the `[time, line]` pairs of each push for whose lines `statusFor` gives 204. */
  async function startServer(statusFor = () => 204, prefix = '') {
    const values = [];
    const server = createServer(async (request, response) => {
      const pushed = (await json(request)).streams.flatMap((stream) => stream.values);
      const isPush = `${request.method} ${request.url}` === `POST ${prefix}/loki/api/v1/push`;
      response.statusCode = isPush ? statusFor(pushed.map(([, line]) => line).join()) : 404;
      if (response.statusCode === 204) values.push(...pushed);
      response.end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    const messages = () => values.map(([, line]) => JSON.parse(line).msg);
    return { url: `http://127.0.0.1:${server.address().port}`, values, messages };
  }

  const checks = sinkConformance(async () => {
    const { url, messages } = await startServer();
    return { sink: lokiSink(url), read: messages };
  });
  for (const { name, run } of checks) test(name, run);

  test("sends each record's own time, in nanoseconds", async () => {
    const { url, values } = await startServer();
    const log = createLogger({ sinks: [lokiSink(url)] });
    log.info('m');
    await log.close();
    const [[nanoseconds, line]] = values;
    const { time } = JSON.parse(line);
    expect(nanoseconds).toBe(`${Date.parse(time)}${time.slice(-4, -1)}000`);
  });

  test.each(['/gateway', '/gateway/'])('keeps the path %s of its URL', async (path) => {
    const { url, messages } = await startServer(undefined, '/gateway');
    const log = createLogger({ sinks: [lokiSink(url + path)] });
    log.info('m');
    await log.close();
    expect(messages()).toEqual(['m']);
  });

  test('outlasts an outage, and gives up only the record that is rejected', async () => {
    const outage = [503, 429];
    const { url, messages } = await startServer(
      (lines) => outage.shift() ?? (lines.includes('too old') ? 400 : 204),
    );
    const fallback = memorySink();
    const log = createLogger({
      sinks: [lokiSink(url, { fallback, deadline: 50_000 })],
      onError() {},
    });
    for (const message of ['one', 'two', 'too old', 'three']) log.info(message);
    await log.close();
    expect([messages(), fallback.messages]).toEqual([['one', 'two', 'three'], ['too old']]);
  });

  test('refuses wrong options, and shows no password', () => {
    expect(() => lokiSink('http://loki', { lables: {} })).toThrow('unknown option "lables"');
    expect(() => lokiSink('http://ada:hunter2@loki')).toThrow(/^lokiSink: "url"(?!.*hunter2)/);
  });
});

test('the wrapper leaves out repeats', () => {
  const inner = memorySink();
  const log = createLogger({ sinks: [fromPage('withoutRepeats')(inner)] });
  for (const message of ['a', 'a', 'b', 'a']) log.info(message);
  expect(inner.messages).toEqual(['a', 'b', 'a']);
});

test('the adapter gives a job a context of its own, and logs its failure', async () => {
  const sink = memorySink();
  const logger = createLogger({ sinks: [sink] });
  const handle = fromPage('logJobs')(() => Promise.reject(new Error('no stock')), { logger });
  await expect(withContext({ socket: 1 }, () => handle({ id: '7' }))).rejects.toThrow('no stock');
  expect(sink.records.map(({ fields }) => fields)).toEqual([
    { jobId: '7', err: expect.objectContaining({ message: 'no stock' }) },
  ]);
});

test("an author's declarations can name the types that they infer", () => {
  // A copy, since TypeScript would name a linked package's files by their paths.
  const folder = join(project, 'author');
  for (const name of ['package.json', 'dist']) {
    const copy = join(folder, 'node_modules/@log/core', name);
    cpSync(join(ROOT, 'packages/core', name), copy, { recursive: true });
  }
  const signatures = Object.entries(require('@log/core/extend'))
    .filter(([, value]) => typeof value === 'function')
    .map(([name]) => `export const ${name} = partsOf(extend.${name});`);
  const file = join(folder, 'index.mts');
  writeFileSync(
    file,
    `import * as extend from '@log/core/extend';
    declare function partsOf<A extends unknown[], R>(f: (...args: A) => R): [...A, R?];
    export const rule = { ...extend.is.string };
    ${signatures.join('\n')}`,
  );
  const options = { declaration: true, module: ts.ModuleKind.NodeNext, types: [] };
  const problems = ts.createProgram([file], options).getDeclarationDiagnostics();
  expect(problems.map(({ messageText }) => messageText)).toEqual([]);
});
