import { dirname } from 'node:path';
import { nameKoffiForFileTracing } from './file-tracing.js';
import { findKoffi } from './find-koffi.js';
import { runningFile } from './running-file.js';

/** The part of koffi 3 that is used here. A pointer is a `bigint`, or `null`. */
export interface Koffi {
  readonly version: string;
  load(path: string | null): Library;
  errno(): number;
  sizeof(type: string): number;
  alloc(type: string, count: number): bigint;
  view(address: bigint, length: number): ArrayBuffer;
}

export interface Library {
  func<Result = number>(declaration: string): (...args: unknown[]) => Result;
}

const KOFFI_FILE = /node_modules[\\/](?:koffi|@koromix)[\\/]/;

let hasTried = false;

/**
 * Loads the koffi that is installed beside the running file or above it, and throws if there is
 * none. The working directory plays no part.
 */
export function requireKoffi(): Koffi {
  nameKoffiForFileTracing();
  const file = runningFile();
  if (file === undefined) throw new Error('the program does not run from a file');
  const folder = findKoffi(dirname(file));
  // Yarn's Plug'n'Play and Deno can do without node_modules. Bun would download what it misses.
  if (folder === undefined && !process.versions.pnp && !process.versions.deno) {
    throw new Error('it is not installed');
  }
  // Bundlers follow `import` and `require`, but not this: a bundle must build without the addon.
  const load = process.getBuiltinModule('node:module').createRequire(file);
  if (hasTried) forgetUnfinished(load.cache);
  hasTried = true;
  const koffi = load(folder ?? 'koffi') as Koffi;
  // A bundle may lie beside any version, and others pass pointers differently.
  if (!/^3\./.test(koffi.version)) throw new Error(`its version is ${koffi.version}, and not 3`);
  return koffi;
}

/** A `vm` timeout leaves the modules that it interrupts in the cache, with no exports. */
function forgetUnfinished(cache: NodeJS.Dict<NodeJS.Module>): void {
  for (const [path, module] of Object.entries(cache)) {
    if (module?.loaded === false && KOFFI_FILE.test(path)) delete cache[path];
  }
}
