import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, test } from 'vitest';
import { messagesOf, parseLines, projectFolder, run } from './support/program.js';

test('with no set-up, info and above go to stdout as JSON', async () => {
  const { stdout, stderr } = await run(`log.debug('no'); log.info('port %d', 8080);`);
  expect(parseLines(stdout)).toMatchObject([{ level: 'info', msg: 'port 8080', tid: 0 }]);
  expect(stderr).toBe('');
});

test('importing starts nothing and installs no handler', async () => {
  const { stdout } = await run(`
    const state = () => [process.eventNames().map(String), process.getActiveResourcesInfo()];
    const { createRequire } = await import('node:module');
    const before = state();
    const require = createRequire(import.meta.url);
    for (const entry of ['', '/internal']) require('@log/core' + entry);
    console.log(JSON.stringify([before, state(), process.listenerCount('uncaughtExceptionMonitor')]));`);
  const [before, after, monitors] = JSON.parse(stdout);
  expect([after, monitors]).toEqual([before, 0]);
});

test("a library's logger is silent until the application asks", async () => {
  const source = `const library = core.getLogger('lib', { library: true });
    library.error('early'); core.configure({}); library.info('configured');`;
  const messages = async (env) => messagesOf(parseLines((await run(source, { env })).stdout));
  expect(await messages()).toEqual(['configured']);
  expect(await messages({ LOG_LEVEL: 'info' })).toEqual(['early', 'configured']);
});

test('the ESM and CommonJS copies share the default tree, the context and sinks', async () => {
  const { file } = await run(`
    const other = (await import('node:module')).createRequire(import.meta.url)('@log/core');
    if (other.configure === core.configure) throw new Error('one copy');
    core.configure({ sinks: [other.fileSink('app.log', { durability: 'buffered' })] });
    other.withContext({ id: 1 }, () => core.getLogger('db').info('m'));
    await other.log.flush();
    process.kill(process.pid, 'SIGKILL');`);
  expect(file('app.log')).toMatchObject([{ logger: 'db', id: 1 }]);
});

test('thirty loggers raise no listener warning', async () => {
  const { stderr, file } = await run(`for (let count = 0; count < 30; count++) {
    core.createLogger({ sinks: [core.fileSink('app.log', { durability: 'buffered' })] }).info('m');
    core.captureCrashes();
  }`);
  expect([stderr, file('app.log').length]).toEqual(['', 30]);
});

test('failures go to stderr, rate-limited, also when onError itself fails', async () => {
  const { code, stderr } = await run(`
    const sinks = [function flaky() { throw new Error('down\\x1b[2J'); }];
    core.configure({ sinks });
    for (let count = 0; count < 1000; count++) log.info('m');
    core.createLogger({ sinks, onError: async () => { throw new Error('worse'); } }).info('m');`);
  expect([code, ...stderr.split('\n')]).toEqual([
    0,
    '@log: flaky: down\\u001b[2J',
    '@log: onError: worse',
    '@log: flaky: 1000 records were lost: down\\u001b[2J',
    '@log: flaky: 1 record was lost: down\\u001b[2J',
    '',
  ]);
});

test("LOG_DEBUG shows the logger's decisions", async () => {
  const { stderr } = await run(`log.info('m')`, { env: { LOG_DEBUG: '1', LOG_LEVEL: 'db=debug' } });
  expect(stderr).toContain('@log: debug: levels from environment: db=debug');
});

test('the system report is logged once, whatever the level, without secrets', async () => {
  const folder = projectFolder();
  fs.writeFileSync(path.join(folder, 'package.json'), '{"name":"shop","version":"1.2.3"}');
  const args = [
    '--password',
    'hunter2',
    '--token=hunter2',
    'pg://a:hunter2@db',
    '--log-level=fatal',
  ];
  const { stdout } = await run(
    `const options = { systemReport: true, level: 'error' };
     core.configure(options); core.configure(options);
     core.levelFromArgv(); log.error('below the level of the command line');`,
    { folder, args, env: { TZ: 'Europe/Berlin', PLANTED: 'hunter2' } },
  );
  expect(stdout).not.toContain('hunter2');
  expect(parseLines(stdout).map(({ system }) => system)).toMatchObject([
    {
      os: { arch: process.arch, kernel: expect.stringContaining(os.release()) },
      cpu: { count: os.cpus().length },
      memory: { total: os.totalmem() },
      runtime: { name: 'node', version: process.versions.node },
      program: { name: 'shop', version: '1.2.3', cwd: folder, args: { length: 5 } },
      timeZone: 'Europe/Berlin',
    },
  ]);
});

test.each([[[]], [['--enable-source-maps']]])(
  'call sites are source-mapped, with flags %j',
  async (node) => {
    const { transpileModule } = await import('typescript');
    const folder = projectFolder();
    const source = `import { configure, log, writeLog } from '@log/core';
    interface Gone {
      lines: number;
    }
    configure({ callSite: 'info', level: 'debug' });
    (function checkout(): void {
      log.debug('none');
      log.child({}).info('method');
      log.log('warn', 'by name');
      writeLog('checkout', 'here');
    })();`;
    const compilerOptions = { target: 'es2022', inlineSourceMap: true };
    const { outputText } = transpileModule(source, { compilerOptions, fileName: 'shop.ts' });
    fs.writeFileSync(path.join(folder, 'shop.mjs'), outputText);
    const { stdout } = await run(`import './shop.mjs'`, { folder, node });
    const site = (line) => ({ file: path.join(folder, 'shop.ts'), line, function: 'checkout' });
    expect(parseLines(stdout).map(({ src }) => src)).toEqual([
      undefined,
      site(8),
      site(9),
      site(10),
    ]);
  },
);
