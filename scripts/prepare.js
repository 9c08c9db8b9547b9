// npm runs this in its own clone when it installs the repository from a Git URL.
import { pnpm, startedByPnpm } from './workspace.js';

// pnpm runs it after each install in a checkout, where nothing needs to be built yet.
if (!startedByPnpm()) {
  const packages = '--filter=./packages/*';
  const settings = ['--config.confirmModulesPurge=false', '--config.verifyDepsBeforeRun=false'];
  pnpm([
    ...settings,
    'install',
    '--frozen-lockfile',
    '--ignore-scripts',
    '--filter=.',
    packages,
    '--filter=./libs/*',
  ]);
  pnpm([...settings, 'exec', 'turbo', 'run', 'build', '--output-logs=errors-only', packages]);
}
