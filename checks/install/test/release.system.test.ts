import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import semver from 'semver';
import { beforeAll, expect, test } from 'vitest';
import { checkManifests } from '../../../scripts/manifests.js';
import { readManifest, readPackages, ROOT } from '../../../scripts/workspace.js';
import { emptyFolder, PATIENCE, run, snapshotRepository } from './programs.js';

const repository = emptyFolder();
const currentVersion = () => readManifest(join(repository, 'packages/core')).version;
const changelogOf = (folder) => readFileSync(join(repository, folder, 'CHANGELOG.md'), 'utf8');

beforeAll(async () => {
  await snapshotRepository(repository);
  symlinkSync(join(ROOT, 'node_modules'), join(repository, 'node_modules'));
}, PATIENCE);

/** Runs `scripts/version.js` with one more changeset, and checks what must hold of any release. */
async function release(name, bump) {
  const summary = `A ${bump} change after ${currentVersion()}.`;
  writeFileSync(
    join(repository, '.changeset/test.md'),
    `---\n'${name}': ${bump}\n---\n\n${summary}\n`,
  );
  const { stderr } = await run(repository, process.execPath, 'scripts/version.js', repository);
  // Changesets grumbles at the root's `file:` links, which a Git install needs, and leaves them be.
  const warnings = stripVTControlCharacters(stderr);
  expect(warnings.replace(/^Package "log-workspace" must .*"file:.*\n/gm, '')).toBe('');
  expect(readManifest(repository)).toEqual(readManifest(ROOT));

  const version = currentVersion();
  for (const { folder, manifest } of readPackages(repository)) {
    expect(manifest.version, folder).toBe(version);
    expect(changelogOf(folder)).toContain(`## ${version}\n`);
    expect(changelogOf(folder).includes(summary)).toBe(manifest.name === name);
  }
  // A range that the new version left behind would send pnpm to the registry for a sibling.
  for (const [folder, range] of siblingRanges()) {
    expect(semver.satisfies(version, range), `${folder} asks for ${range}`).toBe(true);
  }
  expect(checkManifests(repository)).toEqual([]);
  return version;
}

function siblingRanges() {
  const folders = ['packages', 'libs', 'apps', 'checks']
    .filter((parent) => existsSync(join(repository, parent)))
    .flatMap((parent) => readdirSync(join(repository, parent)).map((name) => join(parent, name)));
  return folders.flatMap((folder) => {
    const manifest = readManifest(join(repository, folder));
    return [manifest.dependencies, manifest.peerDependencies, manifest.devDependencies]
      .flatMap((ranges) => Object.entries(ranges ?? {}))
      .filter(([name]) => name.startsWith('@log/'))
      .map(([, range]) => [folder, range]);
  });
}

test(
  'the packages are released together, by the rules of semantic versioning',
  { timeout: PATIENCE },
  async () => {
    const first = await release('@log/core', 'patch');
    expect(semver.major(first)).toBeGreaterThan(0);
    for (const { folder } of readPackages(repository)) {
      expect(changelogOf(folder), 'each package says what it is').toMatch(/^- (?!Updated dep)/m);
    }

    // Left to itself, Changesets would make a major release of every minor change to a peer.
    const minor = await release('@log/core', 'minor');
    expect(minor).toBe(semver.inc(first, 'minor'));
    const peersOf = (name) => readManifest(join(repository, 'packages', name)).peerDependencies;
    expect(peersOf('rotate')).toEqual({ '@log/core': minor, '@log/lock': minor });
    expect(peersOf('syslog')).toEqual({ '@log/core': `^${minor}` });

    expect(await release('@log/lock', 'patch')).toBe(semver.inc(minor, 'patch'));
    expect(await release('@log/core', 'major')).toBe(semver.inc(minor, 'major'));
  },
);
