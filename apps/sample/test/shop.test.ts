import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect, test } from 'vitest';

const APP = join(import.meta.dirname, '..');
const timeout = 240_000;

/** Runs a program of the sample, with its logs in a new folder. */
function run(program, { onTestFinished }, editConfig = (text) => text) {
  const folder = mkdtempSync(join(tmpdir(), 'log-sample-'));
  const config = join(folder, 'log.yaml');
  writeFileSync(config, editConfig(readFileSync(join(APP, 'log.yaml'), 'utf8')));
  const env = {
    ...process.env,
    FORCE_COLOR: undefined,
    SHOP_LOGS: folder,
    LOG_CONTROL_DIR: folder,
    LOG_CONFIG: config,
    PORT: '0',
  };
  const child = spawn(process.execPath, [join(APP, 'dist', program)], { env });
  const closed = once(child, 'close');
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name]
      .setEncoding('utf8')
      .on('data', (text) => (output[name] += stripVTControlCharacters(text)));
  }
  onTestFinished(async () => {
    child.kill();
    await closed;
    rmSync(folder, { recursive: true });
  });
  return { child, folder, output, exitCode: closed.then(([code]) => code) };
}

test('the demo shows what it promises', { timeout }, async (context) => {
  const { output, exitCode } = run('demo/main.js', context);
  expect([await exitCode, output.stderr]).toEqual([0, '']);
  const sections = output.stdout.split('\n## ');
  const section = (title) => sections.find((text) => text.startsWith(title));
  const services = (text) => [...new Set(text.match(/(?<=service=)\w+/g))];

  expect(section('The system report')).toMatch(/system report[^]*runtime/);
  expect(section('A good request')).toMatch(/INFO.*status=200.*\n.*WARN.*status=404/);
  expect(section('The password')).toContain('[redacted]');
  expect(output.stdout).not.toContain('correct horse');
  expect(services(section('One order'))).toEqual(['storefront', 'orders', 'receipts', 'packer']);
  expect(section('One order')).not.toContain('DEBUG');
  expect(section('One category')).toContain('4 of 4 confirmed');
  expect(section('The log has rotated')).toMatch(/shop\.[\d-]+\.000001\.log\.gz/);
  expect(section('Records written')).toMatch(/^all +(\d{4}) +\1$/m);
  expect(sections.at(-1)).toMatch(
    /logctl view[^]*DEBUG.*weighed.*\n.*lifting the parcel[^]*worker died: (SIGKILL|1)\b/,
  );
  expect(sections.at(-1)).not.toContain('parcel packed');
});

test('the demo fails when the files do not hold every record', { timeout }, async (context) => {
  const { output, exitCode } = run('demo/main.js', context, (text) =>
    text.replace('files: 20', 'files: 0'),
  );
  expect([await exitCode, output.stderr]).toEqual([
    1,
    expect.stringContaining('The counts differ'),
  ]);
});

// On Windows, one process cannot ask another to stop with a signal.
test.skipIf(process.platform === 'win32')(
  'the shop runs until it is told to stop, and outlives its packer',
  { timeout },
  async (context) => {
    const { child, folder, output, exitCode } = run('start.js', context);
    const findUrl = () => /open at (\S+),/.exec(output.stdout)?.[1];
    await expect.poll(findUrl, { timeout }).toBeDefined();
    const order = async (sku) =>
      (await fetch(`${findUrl()}/orders`, { method: 'POST', body: new URLSearchParams({ sku }) }))
        .status;
    expect([await order('anvil'), await order('tea'), await order('moon')]).toEqual([
      500, 201, 404,
    ]);

    child.kill('SIGTERM');
    expect([await exitCode, output.stderr]).toEqual([0, '']);
    expect(output.stdout).toContain('parcel packed');
    expect(readFileSync(join(folder, 'shop.log'), 'utf8')).toContain('"msg":"parcel packed"');
  },
);
