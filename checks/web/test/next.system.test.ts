import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchChromium, openPage } from './chromium.js';
import { startCollector } from './collector.js';
import { needsNode, ON_NODE } from './expected.js';
import { runNode, start, until } from './programs.js';
import { createProject, resolve } from './project.js';

const NEXT = resolve('next/dist/bin/next');

describe.each(['turbopack', 'webpack'])('a Next.js app built with %s', (bundler) => {
  const cwd = join(createProject(), 'next');
  let buildOutput, server, origin, collector;
  const get = async (path) => (await fetch(origin + path)).json();

  beforeAll(async () => {
    collector = await startCollector();
    const env = { NEXT_TELEMETRY_DISABLED: '1', COLLECTOR: `http://${collector.address}` };
    buildOutput = await runNode([NEXT, 'build', `--${bundler}`], { cwd, env });
    server = start(process.execPath, [NEXT, 'start', '-H', '127.0.0.1', '-p', '0'], { cwd, env });
    await until(() => expect(server.output()).toContain('Ready'));
    [origin] = server.output().match(/http:\/\/127\.0\.0\.1:\d+/);
    return () => server.stop().then(collector.stop);
  }, 600_000);

  async function expectVisit(place, pid) {
    const records = () => server.records().filter((record) => record.place === place);
    await until(() =>
      expect(records()).toMatchObject([
        { logger: 'shop', msg: 'before await', pid, password: '[redacted]' },
        { logger: 'shop', msg: 'after await', pid, from: place },
      ]),
    );
  }

  test('the build does not warn of Node.js in the edge runtime', () => {
    expect(buildOutput).not.toMatch(/not supported in the Edge Runtime|@log\/core/);
  });

  test.each(['server', 'client'])('a %s component that logs is still prerendered', (kind) => {
    expect(buildOutput).toContain(`"msg":"prerendering a ${kind} component"`);
    expect(buildOutput).toContain(`○ /${kind}`);
  });

  test('a route handler has all of Node.js', async () => {
    expect(await get('/api/order')).toEqual({ calls: ON_NODE, file: 'opened' });
    await expectVisit('route', server.child.pid);
  });

  test('edge middleware logs the same records, and keeps its context', async () => {
    expect(await get('/edge')).toEqual({ calls: ON_NODE, file: needsNode('fileSink()') });
    await expectVisit('middleware', 0);
  });

  test('edge middleware flushes a network sink with waitUntil', async () => {
    const ids = ['a', 'b', 'c'];
    await Promise.all(ids.map((id) => get(`/send?id=${id}`)));
    await until(() => expect(collector.batches.flat().sort()).toEqual(ids));
  });

  test("a client component logs the same records, to the browser's console", async () => {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const { page, printed } = await openPage(browser, origin);
    const result = JSON.parse(await page.locator('output').textContent());
    expect(result).toEqual({ calls: ON_NODE, file: needsNode('fileSink()') });
    expect(await printed()).toEqual([
      ['info', 'INFO  shop  before await', { place: 'client', password: '[redacted]' }],
      ['info', 'INFO  shop  after await', { from: 'client' }],
    ]);
  });
});
