import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { eventually, Pm2 } from './pm2.js';

let pm2, stopFollowing;

beforeAll(async () => {
  pm2 = new Pm2();
  await pm2.run('ping');
  stopFollowing = pm2.follow('pm2', 'logs', '--raw', '--lines', '0');
  // Once this shows, `pm2 logs` is listening.
  await pm2.run('start', pm2.write('probe', `setInterval(() => console.log('probe'), 50);`));
  await eventually(() => expect(pm2.printed).toContain('probe\n'));
  await pm2.run('delete', 'probe');
});

afterAll(async () => {
  await stopFollowing?.();
  await pm2.run('kill');
  pm2.remove();
});

const messagesIn = (text) => [...text.matchAll(/"msg":"(.*?)"/g)].map((match) => match[1]);
const numbered = (name, count) => Array.from({ length: count }, (_, n) => `${name} ${n}`);
const logNumbered = (name, count) => `for (let n = 0; n < ${count}; n++) log.info('${name} ' + n);`;
const BOTH = `core.configure({ sinks: [core.stdoutSink(), core.stderrSink({ level: 'warn' })] });`;

/** Where a program's code runs. The main thread relays for a worker only if it has a sink. */
const THREADS = {
  main: (source) => source,
  relayed: (source) => `core.stdoutSink(); ${inWorker(source, '{ env: {} }')}`,
  unrelayed: (source) => inWorker(source, '{}'),
};

function inWorker(source, options) {
  return `const { Worker, isMainThread } = require('node:worker_threads');
    if (isMainThread) new Worker(__filename, ${options}).on('exit', () => process.exit());
    else { ${source} }`;
}

const STAY = 'setTimeout(() => {}, 60_000);';

test.each(Object.keys(THREADS))("%s: records reach the app's logs and pm2 logs", async (thread) => {
  const source = `${BOTH} log.info('${thread} 0'); log.warn('${thread} 1'); ${STAY}`;
  await pm2.start(thread, THREADS[thread](source), { time: true, log_file: `${thread}.all` });
  const [info, warning] = numbered(thread, 2);
  await eventually(() => {
    const shown = messagesIn(pm2.printed).filter((message) => message.startsWith(`${thread} `));
    expect(shown.sort()).toEqual([info, warning, warning]);
    expect(messagesIn(pm2.read(`${thread}.out`))).toEqual([info, warning]);
    expect(messagesIn(pm2.read(`${thread}.err`))).toEqual([warning]);
    expect(messagesIn(pm2.read(`${thread}.all`)).sort()).toEqual([info, warning, warning]);
  });
  expect(pm2.read(`${thread}.out`)).toMatch(/^(?:[\d-]{10}T[\d:]{8}: \{.*\}\n){2}$/);
  expect(pm2.read('pm2.log')).not.toContain(info);
});

const EVERY_TOKEN =
  'YYYY YY M MM MMM MMMM D DD d dd ddd dddd H HH h hh a A m mm s ss SSS Z ZZ [at]';

test.each([
  ['stamped', { log_date_format: EVERY_TOKEN }],
  ['json', { log_type: 'json' }],
  ['stamped-json', { log_type: 'json', log_date_format: EVERY_TOKEN }],
])('%s: a line is the same as that of console.log', async (name, settings) => {
  const source = `const RealDate = Date;
    const sink = core.stdoutSink({ format: ({ msg }) => msg });
    core.configure({ sinks: [sink] });
    const times = ['2031-01-05T03:34:05.006Z', '2031-09-24T23:59:59.999Z'].map(Date.parse);
    for (const time of times) {
      globalThis.Date = class extends RealDate {
        static now = () => time;
        constructor(value = time) { super(value); }
      };
      log.info('"é"');
      console.log('"é"');
    }`;
  await pm2.start(name, source, settings);
  await eventually(() => expect(pm2.read(`${name}.out`).split('\n')).toHaveLength(5));
  const lines = pm2.read(`${name}.out`).trimEnd().split('\n').sort();
  expect([lines[0], lines[2]]).toEqual([lines[1], lines[3]]);
  expect(lines[0]).not.toBe(lines[2]);
});

test.each([
  ['main', 'exit', 'process.exit();'],
  ['main', 'exception', `setImmediate(() => JSON.parse(''));`],
  ['main', 'kill', `process.kill(process.pid, 'SIGKILL');`],
  ['relayed', 'kill', `process.kill(process.pid, 'SIGKILL');`],
  ['unrelayed', 'exit', 'process.exit();'],
  ['unrelayed', 'exception', `JSON.parse('');`],
])('%s: the last records before its %s are there once', async (thread, ending, end) => {
  const name = `${thread}-${ending}`;
  await pm2.start(name, THREADS[thread](logNumbered(name, 2000) + end));
  await eventually(() => expect(pm2.read('pm2.log')).toMatch(RegExp(`${name}:\\d+\\] exited`)));
  expect(messagesIn(pm2.read(`${name}.out`))).toEqual(numbered(name, 2000));
});

test.each(Object.keys(THREADS))('%s: a flood of 60 MB is not held in memory', async (thread) => {
  const name = `flood-${thread}`;
  const source = `const used = () => {
      gc();
      const { heapUsed, external } = process.memoryUsage();
      return heapUsed + external;
    };
    const before = used(), padding = 'x'.repeat(2000);
    for (let n = 0; n < 30_000; n++) log.info('r', { padding });
    require('node:fs').writeFileSync('${name}.grown', String(used() - before));
    setInterval(() => log.info('later'), 50);`;
  await pm2.start(name, THREADS[thread](source), { node_args: ['--expose-gc'] });
  await eventually(() => expect(pm2.read(`${name}.out`)).toContain('later'));
  expect(Number(pm2.read(`${name}.grown`))).toBeLessThan(25e6);
  expect(messagesIn(pm2.read(`${name}.out`)).filter((msg) => msg === 'r')).toHaveLength(30_000);
  if (thread === 'unrelayed') return;
  await eventually(() => expect(/left out \d+ records/.test(pm2.printed)).toBe(true));
  pm2.printed = '';
});

test('a child that inherits the variables writes to its own stdout', async () => {
  const child = pm2.write('child', `log.info('of the child');`);
  const source = `const child = require('node:child_process').fork('${child}', { silent: true });
    child.stdout.on('data', (text) => log.info('piped', { text: JSON.parse(text).msg }));`;
  await pm2.start('parent', source);
  await eventually(() => expect(pm2.read('parent.out')).toContain('of the child'));
  expect(JSON.parse(pm2.read('parent.out'))).toMatchObject({ msg: 'piped' });
});

test('fork mode stamps a record once', async () => {
  await pm2.start('fork', `log.info('forked'); ${STAY}`, { exec_mode: 'fork', time: true });
  await eventually(() => expect(pm2.read('fork.out')).toMatch(/^[\dT:-]+: \{.*"forked".*\}\n$/));
});

test('a sink that is made before pm2 has set up the app finds its log', async () => {
  const preload = pm2.write('preload', `log.info('early');`);
  await pm2.start('preloaded', `log.info('late');`, { node_args: ['--require', preload] });
  await eventually(() => expect(messagesIn(pm2.read('preloaded.out'))).toEqual(['early', 'late']));
});

test('captureConsole logs each call once', async () => {
  const source = `require('@log/debug').captureConsole();
    console.log('captured'); setImmediate(() => { log.info('end'); process.exit(); });`;
  await pm2.start('capture', source);
  await eventually(() => expect(messagesIn(pm2.read('capture.out'))).toEqual(['captured', 'end']));
});

test('disable_logs mutes the sink', async () => {
  const source = `log.info('unwanted'); require('node:fs').writeFileSync('muted.done', 'done');`;
  await pm2.start('muted', source, { disable_logs: true });
  await eventually(() => expect(pm2.read('muted.done')).toBe('done'));
  expect(pm2.read('muted.out') + pm2.read('pm2.log')).not.toContain('unwanted');
});

test('pm2-runtime, which keeps no files, prints every record before a kill', async () => {
  const runtime = new Pm2();
  const source = `${logNumbered('r', 5000)} process.kill(process.pid, 'SIGKILL');`;
  const args = [runtime.write('app', source), '--instances', '1', '--no-autorestart'];
  const stop = runtime.follow('pm2-runtime', ...args);
  onTestFinished(async () => (await stop(), runtime.remove()));
  await eventually(() => expect(messagesIn(runtime.printed)).toEqual(numbered('r', 5000)));
  expect(runtime.printed).toContain('cluster mode');
});
