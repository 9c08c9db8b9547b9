// Gives the packages their next version and changelogs, from the changesets.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { checkManifests } from './manifests.js';
import { ROOT } from './workspace.js';

const root = process.argv[2] ?? ROOT;

// Changesets makes a major release whenever a peer leaves its range, as a pinned one always would.
checkManifests(root, { fix: true, pin: false });
try {
  const changesets = join(ROOT, 'node_modules/@changesets/cli/bin.js');
  execFileSync(process.execPath, [changesets, 'version'], { cwd: root, stdio: 'inherit' });
} finally {
  checkManifests(root, { fix: true });
}
