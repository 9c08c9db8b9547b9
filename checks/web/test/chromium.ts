import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

export function launchChromium() {
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = candidates.find((path) => existsSync(path));
  if (executablePath === undefined) throw new Error('chromium is not installed; see .ci/run');
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath, args });
}

/** `printed()` gives each call to `console`, as its method and arguments, and each uncaught error. */
export async function openPage(browser, url) {
  const page = await browser.newPage();
  const calls = [];
  page.on('console', (message) => {
    calls.push(Promise.all([message.type(), ...message.args().map((arg) => arg.jsonValue())]));
  });
  page.on('pageerror', (error) => calls.push(['uncaught', error.message]));
  await page.goto(url);
  return { page, printed: () => Promise.all(calls) };
}
