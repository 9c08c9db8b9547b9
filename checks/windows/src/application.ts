import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { npm } from './npm.js';
import { prepareWine, runNode } from './wine.js';

/** For the first set-up on a loaded machine. Like every timeout here, it only ends a hang. */
export const PATIENCE = 600_000;

const PACKAGES = join(import.meta.dirname, '../../../packages');
const FIXTURES = join(import.meta.dirname, '../fixtures');

/** A folder outside the checkout, with the fixtures and with packages installed for Windows. */
export interface WindowsApplication {
  readonly folder: string;
  /** Runs node.exe in the folder, and gives its stdout and stderr. Throws unless it exits with 0. */
  node(...args: string[]): Promise<string>;
  remove(): void;
}

/**
 * Packs and installs `packages`, such as `['core', 'lock']`, as they were last built, and
 * `others` from the registry.
 */
export async function installOnWindows(
  packages: string[],
  others: string[] = [],
): Promise<WindowsApplication> {
  await prepareWine();
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'log-windows-')));
  fs.cpSync(FIXTURES, folder, { recursive: true });
  fs.writeFileSync(join(folder, 'package.json'), '{}');
  const packed = await npm(folder, 'pack', '--silent', ...packages.map((p) => join(PACKAGES, p)));
  const tarballs = packed
    .trim()
    .split('\n')
    .map((name) => `./${name}`);
  await npm(folder, 'install', '--os=win32', '--cpu=x64', ...tarballs, ...others);
  return {
    folder,
    async node(...args) {
      const { code, output } = await runNode(folder, args, PATIENCE);
      if (code !== 0) throw new Error(`node.exe ${args.join(' ')} ended with ${code}:\n${output}`);
      return output;
    },
    remove: () => fs.rmSync(folder, { recursive: true, force: true }),
  };
}
