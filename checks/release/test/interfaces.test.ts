import { expect, test } from 'vitest';
import { compareCommands, readCommands } from '../src/commands.js';
import { entryPointsOf, logctlOf, readPackages } from '../src/packages.js';
import { readReport, readTypeReports } from '../src/reports.js';
import { compareRuntimeExports, readRuntimeExports } from '../src/runtime-exports.js';
import { compareSchemas, readSchema } from '../src/schema.js';
import { compareTypes } from '../src/types/compare.js';

/** Users pass these on, or pass a part of them, but never make a whole one. */
const EXTENSIBLE = ['Logger', 'FileLock', 'LockHolder', 'Bundle', 'Problem', 'Limits'];

const packages = readPackages();

test.for(['import', 'require'])('the types for %s keep all that was released', (format) => {
  const entries = entryPointsOf(packages).filter(({ hasApi }) => hasApi);
  const reports = readTypeReports();
  expect(Object.keys(reports)).toContain('@log/core');
  const problems = compareTypes(reports, entries, { format, extensible: EXTENSIBLE });
  expect(Object.entries(problems).filter(([, lines]) => lines.length > 0)).toEqual([]);
});

test('every released entry point loads as ESM and CommonJS, with its exports', async () => {
  const current = await readRuntimeExports(packages);
  expect(compareRuntimeExports(readReport('exports'), current)).toEqual([]);
});

test('logctl takes every released command, argument and flag', async () => {
  const current = await readCommands(logctlOf(packages));
  expect(compareCommands(readReport('logctl'), current)).toEqual([]);
});

test('the schema of the configuration accepts all that it did', () => {
  expect(compareSchemas(readReport('schema'), readSchema(packages))).toEqual([]);
});
