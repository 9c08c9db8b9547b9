import { basename } from 'node:path';
import { findConfigFiles, planRedaction, readConfigData } from '@log/config/internal';
import type { RedactOptions } from '@log/core';
import { errorMessage } from '@log/core/extend';
import { REDACTED } from '@log/core/internal';
import type { Fields } from '../parsing/fields.js';
import { isFields } from '../parsing/record.js';
import type { OnProblem } from '../reading/log.js';
import type { Scrubber } from './scrubber.js';

export interface ConfigFile {
  readonly name: string;
  readonly data: unknown;
}

/** The keys in these sections are names that the user chose, so a category `auth` is not masked. */
const NAMED_SECTIONS = ['categories', 'sinks', 'formats', 'levels'];

/** Reads the configuration files. One that cannot be parsed cannot be redacted, and is left out. */
export function readConfiguration(path: string | undefined, onProblem: OnProblem): ConfigFile[] {
  const files = findConfigFiles(path);
  if (path !== undefined && files.length === 0)
    throw new Error(`there is no configuration at ${path}`);
  return files.flatMap((file) => {
    try {
      return { name: basename(file), data: readConfigData(file) };
    } catch (error) {
      onProblem(`${file} is left out, and its rules of redaction too: ${errorMessage(error)}`);
      return [];
    }
  });
}

/** Combines `own` with the redaction rules of all the files. `redact: false` is ignored. */
export function rulesOf(
  files: readonly ConfigFile[],
  own: RedactOptions,
  onProblem: OnProblem,
): RedactOptions {
  const all = files.map(({ name, data }) => {
    const given = isFields(data) && isFields(data.redact) ? data.redact : {};
    const [keys, paths, patterns] = [given.keys, given.paths, given.patterns].map(textsIn);
    const wrongPaths = new Set<unknown>();
    const planned = planRedaction({ keys, paths, patterns }, ([, kind, index], message) => {
      if (kind === 'paths') wrongPaths.add(index);
      onProblem(`a rule of redaction in ${name} is left out: ${message}`);
    }) as RedactOptions;
    return { ...planned, paths: paths?.filter((_, index) => !wrongPaths.has(index)) };
  });
  const rules = [own, ...all];
  return {
    keys: rules.flatMap(({ keys = [] }) => keys),
    paths: rules.flatMap(({ paths = [] }) => paths),
    patterns: rules.flatMap(({ patterns = [] }) => patterns),
  };
}

export function scrubConfiguration(data: unknown, scrubber: Scrubber): unknown {
  const scrub = (value: unknown): unknown => scrubber.value(withoutHeaders(value));
  if (!isFields(data)) return scrub(data);
  return mapValues(data, (section, name) =>
    NAMED_SECTIONS.includes(name) && isFields(section)
      ? mapValues(section, scrub)
      : Object.values(scrub({ [name]: section }) as Fields)[0],
  );
}

/** Masks the value of every header, because an API key can be under any header name. */
function withoutHeaders(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutHeaders);
  if (!isFields(value)) return value;
  return mapValues(value, (member, name) =>
    name === 'headers' && isFields(member)
      ? mapValues(member, () => REDACTED)
      : withoutHeaders(member),
  );
}

function mapValues(object: Fields, change: (value: unknown, name: string) => unknown): Fields {
  return Object.fromEntries(
    Object.entries(object).map(([name, value]) => [name, change(value, name)]),
  );
}

function textsIn(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}
