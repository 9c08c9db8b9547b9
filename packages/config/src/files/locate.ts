import { statSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { errorCode } from '@log/core/extend';
import { configError } from '../errors/problems.js';

const EXTENSIONS = ['.yaml', '.yml', '.json'];
export const LEVELS_EXTENSION = '.levels';

/** The candidate paths of a configuration. From each list, the first file that exists is read. */
export interface SearchPaths {
  readonly main: readonly string[];
  readonly override: readonly string[];
  readonly levels: readonly string[];
  /** How the user named the main file, if they did. A file that was named must exist. */
  readonly namedBy: 'argument' | 'LOG_CONFIG' | undefined;
}

/** Where to look: at `path`, else at `LOG_CONFIG`, else in `folder`. A path may name a folder too. */
export function searchFor(path?: string | URL, folder: string = process.cwd()): SearchPaths {
  const given = path instanceof URL ? fileURLToPath(path) : path;
  const named = given ?? (process.env.LOG_CONFIG?.trim() || undefined);
  const namedBy = named === undefined ? undefined : given === undefined ? 'LOG_CONFIG' : 'argument';
  const target = resolve(folder, named ?? '.');
  const isFolder = named === undefined || kindOf(target) === 'folder';
  const extension = isFolder ? '' : extname(target);
  const stem = isFolder
    ? resolve(target, 'log')
    : target.slice(0, target.length - extension.length);
  const main = isFolder ? EXTENSIONS.map((ending) => stem + ending) : [target];
  const endings = new Set(isFolder ? EXTENSIONS : [extension, ...EXTENSIONS]);
  return {
    main,
    override: Array.from(endings, (ending) => `${stem}.local${ending}`),
    levels: extension === LEVELS_EXTENSION ? [] : [stem + LEVELS_EXTENSION],
    namedBy,
  };
}

/** The files that exist, in the order in which they are read: the later wins. */
export function filesOf({ main, override, levels }: SearchPaths): string[] {
  return [main, override, levels].flatMap(
    (paths) => paths.find((path) => kindOf(path) !== undefined) ?? [],
  );
}

/** As `filesOf`, but throws if a file was named and is not there. */
export function requireFilesOf(search: SearchPaths): string[] {
  const files = filesOf(search);
  const [file = ''] = search.main;
  if (search.namedBy === undefined || search.main.some((path) => files.includes(path)))
    return files;
  const hint = search.namedBy === 'LOG_CONFIG' ? ', but LOG_CONFIG names it' : '';
  throw configError({ file }, `there is no such file${hint}`);
}

function kindOf(path: string): 'folder' | 'file' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch (error) {
    // Assume that the file exists, so that reading it reports the real error.
    return /^(?:ENOENT|ENOTDIR|EACCES)$/.test(errorCode(error) ?? '') ? undefined : 'file';
  }
}
