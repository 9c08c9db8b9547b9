import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';

const WORKSPACE_PACKAGES = join(import.meta.dirname, '../../../packages');

/** Entry points that must exist, but whose contents only the library itself uses. */
const MACHINERY = ['@log/config/worker'];

/** The published packages in `parent`, as `{ folder, manifest }`. */
export function readPackages(parent = WORKSPACE_PACKAGES) {
  return readdirSync(parent)
    .sort()
    .filter((name) => existsSync(join(parent, name, 'package.json')))
    .map((name) => realpathSync(join(parent, name)))
    .map((folder) => ({ folder, manifest: readJson(join(folder, 'package.json')) }))
    .filter(({ manifest }) => !manifest.private);
}

/** The public entry points, as `{ specifier, folder, hasApi }`. */
export function entryPointsOf(packages) {
  return packages.flatMap(({ folder, manifest }) =>
    Object.keys(manifest.exports)
      .filter((path) => !/^\.\/internal(?:\/|$)/.test(path))
      .map((path) => manifest.name + path.slice(1))
      .map((specifier) => ({
        specifier,
        folder,
        hasApi: !specifier.endsWith('.json') && !MACHINERY.includes(specifier),
      })),
  );
}

/** The file behind the command `logctl`. */
export function logctlOf(packages) {
  const { folder, manifest } = packages.find(({ manifest }) => manifest.name === '@log/cli');
  return join(folder, manifest.bin.logctl);
}

export function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}
