import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readManifest, readPackages } from './workspace.js';

const INTERNAL_IMPORT = /(?<=')@log\/\w+(?=\/internal')/g;

/**
 * Compares the parts of the manifests that follow from other manifests with what they should be,
 * and returns the files that differ. With `fix`, it also rewrites them. `pin: false` gives every
 * sibling a caret range.
 */
export function checkManifests(root, { fix = false, pin = true } = {}) {
  const packages = readPackages(root);
  const wanted = [
    { folder: '.', manifest: { ...readManifest(root), ...gitInstallFields(packages) } },
    ...packages.map(({ folder, manifest }) => ({
      folder,
      manifest: withSiblingRanges(manifest, packages, pin ? internalsUsed(join(root, folder)) : []),
    })),
  ];
  return wanted.flatMap(({ folder, manifest }) => {
    if (JSON.stringify(manifest) === JSON.stringify(readManifest(join(root, folder)))) return [];
    const file = join(folder, 'package.json');
    if (fix) writeFileSync(join(root, file), `${JSON.stringify(manifest, null, 2)}\n`);
    return file;
  });
}

/**
 * From a Git URL npm installs the root, and links the `file:` dependencies inside it. It does not
 * install what those depend on, or link their commands, so the root must name those too.
 */
function gitInstallFields(packages) {
  const links = packages.map(({ folder, manifest }) => [manifest.name, `file:${folder}`]);
  const union = (field) =>
    packages
      .flatMap(({ manifest }) => Object.entries(manifest[field] ?? {}))
      .filter(([name]) => !name.startsWith('@log/'));
  const files = packages.flatMap(({ manifest }) => ['package.json', ...manifest.files]);
  const commands = packages.flatMap(({ folder, manifest }) =>
    Object.entries(manifest.bin ?? {}).map(([name, file]) => [name, `${folder}/${file}`]),
  );
  return {
    bin: Object.fromEntries(commands),
    files: [...new Set(files)].map(
      (file) => `packages/*/${file}${file.includes('.') ? '' : '/**'}`,
    ),
    dependencies: oneRangeEach([...links, ...union('dependencies')]),
    optionalDependencies: oneRangeEach(union('optionalDependencies')),
  };
}

function oneRangeEach(entries) {
  const ranges = {};
  for (const [name, range] of entries.sort(([a], [b]) => (a < b ? -1 : 1))) {
    if ((ranges[name] ??= range) !== range) {
      throw new Error(
        `The packages must agree on ${name}, but ask for ${ranges[name]} and ${range}`,
      );
    }
  }
  return ranges;
}

/**
 * A package needs the siblings of its own release, or later ones. It takes no later one where it
 * uses `/internal`, which any release may change. Each is a peer, even where it is
 * a dependency too, because only a peer does pnpm look for among the tarballs that it is given.
 */
function withSiblingRanges(original, packages, pinned) {
  const manifest = structuredClone(original);
  for (const { name, version } of packages.map((sibling) => sibling.manifest)) {
    if (manifest.dependencies?.[name]) (manifest.peerDependencies ??= {})[name] = '';
    for (const field of ['dependencies', 'peerDependencies', 'devDependencies']) {
      if (manifest[field]?.[name] === undefined) continue;
      const isPinned = pinned.includes(name) && field !== 'devDependencies';
      manifest[field][name] = isPinned ? version : `^${version}`;
    }
  }
  return manifest;
}

/** The packages whose `/internal` entry point the source in `folder` imports. */
function internalsUsed(folder) {
  return readdirSync(join(folder, 'src'), { recursive: true })
    .filter((file) => /(?<!\.test)\.ts$/.test(file))
    .flatMap(
      (file) => readFileSync(join(folder, 'src', file), 'utf8').match(INTERNAL_IMPORT) ?? [],
    );
}
