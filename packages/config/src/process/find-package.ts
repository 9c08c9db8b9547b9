import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { errorCode } from '@log/core/extend';

/** The file that `require(name)` would load, here or in the program's main module. */
export function findPackage(name: string): string | undefined {
  // A bundler may leave `import.meta.url` undefined.
  const origins = [import.meta.url, process.argv[1] && resolve(process.argv[1])];
  for (const origin of origins) {
    try {
      if (origin) return createRequire(origin).resolve(name);
    } catch (error) {
      if (errorCode(error) !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  return undefined;
}
