import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { vi } from 'vitest';

export const until = (check) => vi.waitFor(check, { timeout: 45_000, interval: 10 });

/** Starts a program as a user's shell would, with none of this test run's variables. */
export function start(program, args, { env, ...options } = {}) {
  const { PATH, HOME } = process.env;
  const child = spawn(program, args, { ...options, env: { PATH, HOME, ...env } });
  const closed = once(child, 'close');
  const printed = { stdout: '', stderr: '' };
  for (const name of Object.keys(printed)) {
    child[name].setEncoding('utf8').on('data', (text) => (printed[name] += text));
  }
  const output = () => stripVTControlCharacters(printed.stdout + printed.stderr);
  return {
    child,
    closed,
    output,
    /** The whole lines of the output that are records. */
    records: () => (output().match(/^\{"time".*\}$/gm) ?? []).map((line) => JSON.parse(line)),
    async stop() {
      child.kill('SIGKILL');
      await closed;
    },
  };
}

/** Runs Node.js to its end and returns all that it printed. Throws if it fails. */
export async function runNode(args, options) {
  const { closed, output } = start(process.execPath, args, options);
  const [code] = await closed;
  if (code !== 0) throw new Error(`exit code ${code}:\n${output()}`);
  return output();
}
