import { filesOf, searchFor } from './locate.js';
import { toData } from './config-node.js';
import { readFile } from './read-file.js';

/**
 * The files that `loadConfig(path)` would read in `folder`, in its order. Those that do not exist
 * are left out, so the list may be empty.
 */
export function findConfigFiles(path?: string | URL, folder?: string): string[] {
  return filesOf(searchFor(path, folder));
}

/**
 * What one file holds, as plain data: not validated, without comments, and with each `${NAME}` as
 * it is written. A levels file gives `{ categories }`. Throws a ConfigError if it cannot be parsed.
 */
export function readConfigData(file: string): unknown {
  return toData(readFile(file));
}
