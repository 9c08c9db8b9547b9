import { invalidOption } from '../options/check.js';
import { path } from '../platform/node-builtins.js';

/**
 * The platform's usual folder for an application's logs. The sink that uses it creates it.
 *
 * @example
 * ```ts
 * import { join } from 'node:path';
 * import { fileSink, logDirectory } from '@log/core';
 *
 * const sink = fileSink(join(logDirectory('shop'), '{date}.log'));
 * ```
 */
export function logDirectory(appName: string): string {
  if (typeof appName !== 'string' || !/^(?!\.+$)[^/\\:\0]+$/.test(appName)) {
    throw invalidOption('logDirectory', 'appName', 'a name that is not a path', appName);
  }
  const home = process.getBuiltinModule('node:os').homedir();
  if (process.platform === 'win32') {
    const base = process.env.LOCALAPPDATA || path.win32.join(home, 'AppData', 'Local');
    return path.win32.join(base, appName, 'Logs');
  }
  if (process.platform === 'darwin') return path.join(home, 'Library', 'Logs', appName);
  // The XDG specification has a relative value ignored.
  const state = process.env.XDG_STATE_HOME ?? '';
  return path.join(path.isAbsolute(state) ? state : path.join(home, '.local', 'state'), appName);
}
