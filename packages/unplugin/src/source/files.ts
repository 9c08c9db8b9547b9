import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { BoundedCache } from '@log/core/internal';
import { Module } from './module.js';

const EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];
const MAX_CACHED_MODULES = 256;

/** A file's text, or `undefined` if there is no such file to read. */
export function readText(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return undefined;
  }
}

/**
 * Parses and caches imported files. It reads each file again on every use, so it is never stale.
 */
export class ImportedFiles {
  private readonly parsed = new BoundedCache<string, Module>(MAX_CACHED_MODULES);

  /**
   * Returns every file that a relative import could resolve to, since that depends on the bundler's
   * configuration. Other imports are not resolved.
   */
  candidates(specifier: string, importer: string): Module[] {
    if (!/^\.\.?(\/|$)/.test(specifier)) return [];
    const path = resolve(dirname(importer), specifier);
    const isScript = EXTENSIONS.some((extension) => path.endsWith(extension));
    const files = isScript
      ? [path, path.replace(/js(x?)$/, 'ts$1'), path.replace(/\.js$/, '.tsx')]
      : EXTENSIONS.flatMap((extension) => [path + extension, resolve(path, `index${extension}`)]);
    return [...new Set(files)].flatMap((file) => this.load(file) ?? []);
  }

  private load(file: string): Module | undefined {
    const text = readText(file);
    if (text === undefined) return undefined;
    let module = this.parsed.get(file);
    if (module?.text !== text) this.parsed.set(file, (module = new Module(file, text)));
    return module;
  }
}
