// Where the reports of the last release are kept.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readJson } from './packages.js';

const REPORTS = join(import.meta.dirname, '../reports');
const TYPES = join(REPORTS, 'types');

export function readReport(name) {
  return readJson(join(REPORTS, `${name}.json`));
}

/** The text of each declaration file, by entry point. */
export function readTypeReports() {
  const files = readdirSync(TYPES, { recursive: true }).filter((file) => file.endsWith('.d.ts'));
  return Object.fromEntries(
    files
      .sort()
      .map((file) => [file.slice(0, -'.d.ts'.length), readFileSync(join(TYPES, file), 'utf8')]),
  );
}

/** Replaces all reports: `types` has texts by entry point, and the others are stored as JSON. */
export async function writeReports({ types, ...others }) {
  const { format, resolveConfig } = await import('prettier');
  const files = [
    ...Object.entries(types).map(([specifier, text]) => [join(TYPES, `${specifier}.d.ts`), text]),
    ...Object.entries(others).map(([name, data]) => [
      join(REPORTS, `${name}.json`),
      JSON.stringify(data),
    ]),
  ];
  rmSync(REPORTS, { recursive: true, force: true });
  for (const [filepath, text] of files) {
    mkdirSync(dirname(filepath), { recursive: true });
    writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  }
}
