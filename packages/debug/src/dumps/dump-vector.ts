import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkOptions, invalidOption, is, type Rules } from '@log/core/extend';
import { createFolder, DEFAULT_FILE_MODE, platform } from '@log/core/internal';
import { defaultTree } from '../target.js';

type Real = number | bigint;
type Complex = { readonly re: number; readonly im: number } | readonly [re: number, im: number];

/** Numbers, real or complex; or the real and the imaginary parts in an array each. */
export type Vector =
  ArrayLike<Real | Complex> | { readonly re: ArrayLike<Real>; readonly im: ArrayLike<Real> };

export interface DumpVectorOptions {
  /** The numbers are real and imaginary parts in turn, as in a buffer of I/Q samples. */
  interleaved?: boolean;
}

const RULES: Rules<DumpVectorOptions> = { interleaved: is.boolean };
const HEADING = '# Created by @log/debug, format 1';
const NAME = /^[A-Za-z]\w{0,62}$/;

/**
 * Saves numbers as the column vector `name` in a file that GNU Octave reads with `load`. The file's
 * other vectors stay. It never throws: a failure goes to `onError`, and the result is `false`.
 *
 * @example
 * ```ts
 * import { dumpVector } from '@log/debug';
 *
 * dumpVector('dumps/filter.txt', 'taps', Float64Array.of(0.25, 0.5, 0.25));
 * ```
 */
export function dumpVector(
  path: string | URL,
  name: string,
  data: Vector,
  options: DumpVectorOptions = {},
): boolean {
  const tree = defaultTree();
  try {
    checkOptions('dumpVector', options, RULES);
    if (typeof name !== 'string' || !NAME.test(name)) {
      throw invalidOption(
        'dumpVector',
        'name',
        'a letter and up to 62 letters, digits and _',
        name,
      );
    }
    if (tree.policy.redactor.isSecret(name)) {
      throw invalidOption(
        'dumpVector',
        'name',
        'one that redaction does not take for a secret',
        name,
      );
    }
    const file = path instanceof URL ? fileURLToPath(path) : path;
    const variable = variableText(name, itemsOf(data, options.interleaved === true));
    const others = variablesIn(file).filter((other) => /^# name: (\w+)/.exec(other)?.[1] !== name);
    replaceFile(file, [`${HEADING}\n`, ...others, variable]);
    return true;
  } catch (error) {
    tree.report(error, { sink: 'dumpVector' });
    return false;
  }
}

function itemsOf(data: Vector, isInterleaved: boolean): unknown[] {
  if (isList(data)) {
    if (!isInterleaved) return Array.from(data);
    if (data.length % 2 !== 0)
      throw invalidOption('dumpVector', 'data', 'of even length', data.length);
    return Array.from({ length: data.length / 2 }, (_, at) => [data[2 * at], data[2 * at + 1]]);
  }
  const { re, im }: { re?: unknown; im?: unknown } = data ?? {};
  if (isList(re) && isList(im) && re.length === im.length) {
    return Array.from(re, (real, at) => [real, im[at]]);
  }
  throw invalidOption(
    'dumpVector',
    'data',
    'an array, or { re, im } with arrays of one length',
    data,
  );
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return typeof value === 'object' && value !== null && 'length' in value;
}

/** Octave's own text format. */
function variableText(name: string, items: readonly unknown[]): string {
  const isComplex = items.some((item) => typeof item === 'object');
  const rows = items.map((item, index) => {
    const parts = isComplex ? partsOf(item) : [item];
    if (!parts.every((part) => typeof part === 'number' || typeof part === 'bigint')) {
      throw invalidOption('dumpVector', `data[${index}]`, 'a number, { re, im } or [re, im]', item);
    }
    const text = parts.map(numberText).join(',');
    return isComplex ? ` (${text})\n` : ` ${text}\n`;
  });
  const type = isComplex ? 'complex matrix' : 'matrix';
  return `# name: ${name}\n# type: ${type}\n# rows: ${rows.length}\n# columns: 1\n${rows.join('')}\n\n`;
}

function partsOf(item: unknown): unknown[] {
  if (typeof item !== 'object' || item === null) return [item, 0];
  if (isList(item)) return item.length === 2 ? [item[0], item[1]] : [item];
  const { re, im } = item as { re?: unknown; im?: unknown };
  return [re, im];
}

function numberText(value: Real): string {
  return Object.is(value, -0) ? '-0' : String(value).replace('Infinity', 'Inf');
}

/** It throws for a file that `dumpVector` did not write, which must not be overwritten. */
function variablesIn(file: string): string[] {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (stats === undefined || (stats.isFile() && stats.size === 0)) return [];
  const text = stats.isFile() ? fs.readFileSync(file, 'latin1') : '';
  const [heading, ...variables] = text.split(/^(?=# name: )/m);
  if (heading?.trimEnd() !== HEADING)
    throw new Error(`${file} holds other data, and stays as it is`);
  return variables;
}

/** By renaming, so that neither a kill nor Octave finds half a file. */
function replaceFile(file: string, parts: readonly string[]): void {
  const target = fs.existsSync(file) ? fs.realpathSync(file) : file;
  const { pid, tid } = platform.identity();
  const scratch = join(dirname(target), `.${basename(target)}.${pid}.${tid}`);
  createFolder(dirname(target));
  try {
    fs.writeFileSync(scratch, parts.join(''), { encoding: 'latin1', mode: DEFAULT_FILE_MODE });
    fs.renameSync(scratch, target);
  } finally {
    fs.rmSync(scratch, { force: true });
  }
}
