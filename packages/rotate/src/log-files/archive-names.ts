import { join, parse } from 'node:path';

/** An archive's place in its log: the period that it covers, and its number within that period. */
export interface Position {
  readonly stamp: string;
  readonly number: number;
}

/** The parts of an archive's file name. */
export interface ArchiveName extends Position {
  /** The name of the live file that it once was. */
  readonly log: string;
  readonly compressed: boolean;
}

export const GZIP = '.gz';
export const STAMP = /^\d{4}-\d\d-\d\d(?:T(?:\d\d){1,3})?$/;

const ARCHIVE = /^(.+)\.(\d{4}-\d\d-\d\d(?:T(?:\d\d){1,3})?)\.(\d{6}|[1-9]\d{6,14})(\.[^.]*)?$/s;

/** `logs/app.log` gives `logs/app.2026-03-29.000001.log`. */
export function archivePath(livePath: string, { stamp, number }: Position): string {
  const { dir, name, ext } = parse(livePath);
  return join(dir, `${name}.${stamp}.${String(number).padStart(6, '0')}${ext}`);
}

export function parseArchiveName(fileName: string): ArchiveName | undefined {
  const compressed = fileName.endsWith(GZIP);
  const match = ARCHIVE.exec(compressed ? fileName.slice(0, -GZIP.length) : fileName);
  if (!match) return undefined;
  const [, name = '', stamp = '', number, extension = ''] = match;
  return { log: name + extension, stamp, number: Number(number), compressed };
}

export function comparePositions(a: Position, b: Position): number {
  return a.stamp === b.stamp ? a.number - b.number : a.stamp < b.stamp ? -1 : 1;
}

/**
 * Returns the position of the next archive. It comes after `last` even if the clock was put back,
 * because names must sort in the order of writing.
 */
export function positionAfter(last: Position | undefined, stamp: string): Position {
  if (last === undefined || last.stamp < stamp) return { stamp, number: 1 };
  return { stamp: last.stamp, number: last.number + 1 };
}
