import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkOptions, invalidOption, is, type Rules } from '@log/core/extend';
import { USER_FILES } from './file-policy.js';
import { Handle } from './handle.js';
import type { FileLock, FileLockOptions } from './interface.js';

const aTimeout = is.custom(
  'milliseconds, 0 or more',
  (value) => typeof value === 'number' && value >= 0,
);

const RULES: Rules<FileLockOptions> = {
  timeout: aTimeout,
  shared: is.boolean,
  kind: is.oneOf('kernel', 'portable'),
  keepOpen: is.boolean,
};

export function isPath(value: unknown): value is string | URL {
  return typeof value === 'string' ? value !== '' : value instanceof URL;
}

/**
 * Returns a handle on the lock at `path`. The lock excludes other processes, threads and handles.
 * It is released when its holder exits or is killed, and is never taken from a slow holder.
 *
 * The lock file and its folder are created at the first attempt to lock. A file that holds other
 * data is refused.
 *
 * @example
 * ```ts
 * import { appendFile } from 'node:fs/promises';
 * import { fileLock } from '@log/lock';
 *
 * const lock = fileLock('data/orders.lock', { timeout: 5000 });
 * await lock.withLock(() => appendFile('data/orders.csv', '7,tea\n'));
 * ```
 */
export function fileLock(path: string | URL, options: FileLockOptions = {}): FileLock {
  if (!isPath(path)) throw invalidOption('fileLock', 'path', 'the path of a file', path);
  checkOptions('fileLock', options, RULES);
  return new Handle(
    typeof path === 'string' ? resolve(path) : fileURLToPath(path),
    options,
    USER_FILES,
  );
}
