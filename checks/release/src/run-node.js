import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Resolves to `{ stdout, stderr }`, and rejects unless the exit code is 0. */
export function runNode(args, { cwd, env } = {}) {
  const options = { cwd, env: { ...process.env, TZ: 'UTC', ...env }, timeout: 50_000 };
  return promisify(execFile)(process.execPath, args, options);
}
