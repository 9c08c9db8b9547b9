import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { listLogFiles } from '@log/rotate';
import { LOGS, openShop } from '../services.js';
import { compareCounts, readRecords } from './audit.js';
import { Customers } from './customers.js';
import { heading, logctl } from './terminal.js';

mkdirSync(LOGS, { recursive: true });
const folder = mkdtempSync(join(LOGS, 'demo-'));
// macOS's own temporary folder leaves too little of the 104 bytes that a socket's path may have.
const scratch = mkdtempSync(join(process.platform === 'win32' ? tmpdir() : '/tmp', 'shop-'));
const tally = join(scratch, 'tally');
mkdirSync(tally);
process.once('exit', () => rmSync(scratch, { recursive: true, maxRetries: 5 }));
// So that logctl reaches this shop, and not one that `npm start` has left running. On Windows it
// reaches both.
process.env.LOG_CONTROL_DIR = scratch;

const shop = await openShop({
  env: { SHOP_LOGS: folder, SHOP_TALLY: tally, LOG_LEVEL: '', PORT: '0' },
  execArgv: ['--import', new URL('tally.js', import.meta.url).href],
  // The demo picks from the file what to show.
  stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
});
const ids = await trade(new Customers(shop.url)).finally(() => shop.close());
await investigate(ids);

type RequestIds = Record<'login' | 'order' | 'failed', string>;

async function trade(customers: Customers): Promise<RequestIds> {
  heading(`The shop is open at ${shop.url}: three processes and a thread, one log file`);
  await customers.visit('/products/tea', 200);
  await customers.visit('/nowhere', 404);
  const login = await customers.visit('/login', 204, { user: 'ada', password: 'correct horse' });
  const order = await customers.visit('/orders', 201, { sku: 'tea' });
  await customers.rush(300);

  heading('One category is turned up while the shop runs');
  await logctl(folder, 'level', 'shop', 'packer', 'debug', '--for', '10m');

  heading('Someone orders an anvil, and the packer is killed with SIGKILL');
  return { login, order, failed: await customers.visit('/orders', 500, { sku: 'anvil' }) };
}

/** The shop is closed. All that follows comes from its files. */
async function investigate({ login, order, failed }: RequestIds): Promise<void> {
  const view = (...args: string[]): Promise<void> => logctl(folder, 'view', 'shop.log', ...args);

  heading(
    'What the packer left in its journal goes to the log, unless another writer has seen to it',
  );
  await logctl(folder, 'recover', 'shop.log');

  heading('The system report');
  await view('--grep', 'system.report', '--tail', '1');

  heading('A good request and a 404');
  await view('--where', 'method=GET');

  heading('The password is redacted');
  await view('--where', `reqId=${login}`);

  heading('One order, followed by its id through every service');
  await view('--where', `reqId=${order}`);

  heading(`The log has rotated. It is in ${folder}`);
  const files = listLogFiles(join(folder, 'shop.log'));
  for (const file of files)
    console.log(`${basename(file).padEnd(34)}${String(statSync(file).size).padStart(7)} bytes`);

  heading('Records written, and records found in these files');
  const tallies = readdirSync(tally).map((name) => join(tally, name));
  const isComplete = compareCounts(readRecords(tallies), readRecords(files));

  heading("The failed request, with the killed packer's last records");
  await view('--where', `reqId=${failed}`);

  if (isComplete) return;
  console.error('\nThe counts differ: the files do not hold every record exactly once.');
  process.exitCode = 1;
}
