import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

// What the test run's own npm and pnpm have set would not be in a user's shell.
const INHERITED = /^(npm_(?!config_(registry|cafile|userconfig|.*proxy|\/\/))|pnpm_|INIT_CWD$)/;

/** Runs npm in `cwd`, and gives what it printed. */
export async function npm(cwd: string, ...args: string[]): Promise<string> {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !INHERITED.test(name)),
  );
  const flags = ['--ignore-scripts', '--no-bin-links', '--no-audit', '--prefer-offline'];
  return (await promisify(execFile)('npm', [...args, ...flags], { cwd, env })).stdout;
}
