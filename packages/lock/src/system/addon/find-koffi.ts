import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The nearest package with the addon, in the `node_modules` of `folder` or of one above it. */
export function findKoffi(folder: string): string | undefined {
  for (const path of places(join(folder, 'node_modules'))) {
    if (existsSync(join(path, 'package.json'))) return path;
  }
  return dirname(folder) === folder ? undefined : findKoffi(dirname(folder));
}

function* places(modules: string): Generator<string> {
  yield join(modules, 'koffi');
  // koffi's binary for this system is a package with the same functions. It is all that Next.js
  // copies, and pnpm keeps it in .pnpm, where a bundle's `require` would not look.
  const binary = `koffi-${process.platform}-${process.arch}`;
  yield join(modules, '@koromix', binary);
  const store = join(modules, '.pnpm');
  for (const name of list(store)) {
    if (name.startsWith(`@koromix+${binary}@3.`)) {
      yield join(store, name, 'node_modules', '@koromix', binary);
    }
  }
}

function list(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
