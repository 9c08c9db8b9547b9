// Rewrites reports/ from the built packages of the workspace. Run it at a release.

import { readCommands } from '../src/commands.js';
import { entryPointsOf, logctlOf, readPackages } from '../src/packages.js';
import { writeReports } from '../src/reports.js';
import { readRuntimeExports } from '../src/runtime-exports.js';
import { readSchema } from '../src/schema.js';
import { reportTypes } from '../src/types/report.js';

const packages = readPackages();

await writeReports({
  types: reportTypes(entryPointsOf(packages).filter(({ hasApi }) => hasApi)),
  exports: await readRuntimeExports(packages),
  logctl: await readCommands(logctlOf(packages)),
  schema: readSchema(packages),
});
