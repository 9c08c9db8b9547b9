// Creates the files and folders of a log. Whoever could write to the log before can do so after:
// a job that runs as root, or as another member of a group, must not lock the service out.

import { debug } from '../../errors/diagnostics.js';
import { errorCode, errorMessage } from '../../errors/thrown.js';
import { fs, path } from '../../platform/node-builtins.js';
import { closeQuietly } from './descriptor.js';

/** Who may use a file. `fs.Stats` is one. */
export interface Access {
  readonly uid: number;
  readonly gid: number;
  readonly mode: number;
}

export const DEFAULT_FILE_MODE = 0o640;

/**
 * Opens a file, which is created if it is missing. A new file is open to the users of `like`, and
 * one that root creates belongs to the owner of `like`, or else to that of its folder, or to the
 * group that writes there.
 */
export function openOrCreate(
  file: string,
  flags: number,
  mode: number | undefined,
  like?: Access,
): number {
  const { O_CREAT, O_EXCL } = fs.constants;
  try {
    if (fs.existsSync(file)) return fs.openSync(file, flags);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
  try {
    const descriptor = fs.openSync(file, flags | O_CREAT | O_EXCL, mode ?? DEFAULT_FILE_MODE);
    handOver(descriptor, file, mode ?? defaultForGroup(), like);
    return descriptor;
  } catch (error) {
    // Another process has just created it, or it is a link to a file that does not exist yet.
    if (errorCode(error) !== 'EEXIST') throw error;
    return fs.openSync(file, flags | O_CREAT, mode ?? DEFAULT_FILE_MODE);
  }
}

/**
 * Opens a file in a folder that belongs to this library. Anything but a regular file is refused
 * with the code `ENOTAFILE`, so a link cannot lead a write elsewhere. With `mode`, a missing file
 * is created, for all who may write to the folder.
 */
export function openStateFile(file: string, flags: number, mode?: number): number {
  // Windows has neither.
  const { O_NOFOLLOW = 0, O_NONBLOCK = 0 } = fs.constants;
  if (fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() === false) {
    throw Object.assign(new Error(`${file} is not a regular file`), { code: 'ENOTAFILE' });
  }
  const safeFlags = flags | O_NOFOLLOW | O_NONBLOCK;
  if (mode === undefined) return fs.openSync(file, safeFlags);
  const { uid, gid, mode: folderMode } = fs.statSync(path.dirname(file));
  const writers = folderMode & 0o022;
  return openOrCreate(file, safeFlags, mode, { uid, gid, mode: mode | writers | (writers << 1) });
}

/**
 * Creates a folder that whoever may read files of `fileMode` may enter. With `like`, it is handed
 * over as by `openOrCreate`; `'parent'` does so with no file to go by.
 */
export function createFolder(folder: string, fileMode?: number, like?: Access | 'parent'): void {
  // Not `recursive`, which loops for ever where a file system answers ENOENT, as /proc does.
  const parent = path.dirname(folder);
  if (parent !== folder && !fs.existsSync(parent)) createFolder(parent, fileMode, like);
  try {
    fs.mkdirSync(folder, { mode: folderModeFor(fileMode ?? DEFAULT_FILE_MODE) });
  } catch (error) {
    if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory()) throw error;
    return;
  }
  if (like === undefined) return;
  const access = like === 'parent' ? undefined : { ...like, mode: folderModeFor(like.mode) };
  const mode = folderModeFor(fileMode ?? defaultForGroup());
  withFolder(folder, (descriptor) => handOver(descriptor, folder, mode, access));
}

/** A new file's name is on the disk only once its folder is. */
export function syncFolder(folder: string): void {
  withFolder(`${folder}/.`, (descriptor) => fs.fsyncSync(descriptor));
}

function folderModeFor(fileMode: number): number {
  return 0o700 | (fileMode & 0o777) | ((fileMode & 0o444) >> 2);
}

/** Windows can do nothing with a folder's descriptor. A failure is no reason to stop logging. */
function withFolder(folder: string, use: (descriptor: number) => void): void {
  if (process.platform === 'win32') return;
  const { O_RDONLY, O_DIRECTORY, O_NOFOLLOW } = fs.constants;
  let descriptor: number | undefined;
  try {
    use((descriptor = fs.openSync(folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW)));
  } catch (error) {
    debug(`${folder}: ${errorMessage(error)}`);
  }
  if (descriptor !== undefined) closeQuietly(descriptor);
}

/** Only for what this process has just created, so that no link can make root give a file away. */
function handOver(descriptor: number, file: string, mode: number, like: Access | undefined): void {
  const uid = process.geteuid?.();
  if (uid === undefined) return;
  try {
    const hasOtherWriters = like !== undefined && (like.uid !== uid || (like.mode & 0o022) !== 0);
    if (hasOtherWriters) {
      fs.fchmodSync(descriptor, like.mode & 0o777);
      return fs.fchownSync(descriptor, uid === 0 ? like.uid : -1, like.gid);
    }
    if (uid !== 0 && (mode & 0o020) === 0) return;
    const folder = fs.statSync(path.dirname(file));
    if (uid === 0 && folder.uid !== 0) fs.fchownSync(descriptor, folder.uid, folder.gid);
    else if (like === undefined) giveToGroup(descriptor, mode, folder);
  } catch (error) {
    // Some file systems have no owners.
    debug(`${file} could not be given to the log's users: ${errorMessage(error)}`);
  }
}

/** Unless the user has chosen a mode, root lets a folder's group write what it could replace anyway. */
function defaultForGroup(): number {
  return process.geteuid?.() === 0 ? DEFAULT_FILE_MODE | 0o020 : DEFAULT_FILE_MODE;
}

/** In a folder that a group shares, a file that is meant for a group to write gets that group. */
function giveToGroup(descriptor: number, mode: number, folder: Access): void {
  const isGroupsFolder = (folder.mode & 0o1022) === 0o020;
  if (!isGroupsFolder || (mode & 0o020) === 0) return;
  const isRoot = process.geteuid?.() === 0;
  if (!isRoot && (fs.fstatSync(descriptor).mode & 0o020) === 0) return;
  fs.fchownSync(descriptor, -1, folder.gid);
  if (isRoot) fs.fchmodSync(descriptor, mode);
}
