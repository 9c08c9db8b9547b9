import { lstatSync, mkdirSync, readdirSync, rmSync, type Stats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { errorCode, is } from '@log/core/extend';
import { createFolder, platform } from '@log/core/internal';

// Each thread listens on `/tmp/log-control-UID/APP.PID.TID.RANDOM`. The folder's permissions admit
// only its user and root. The random part separates containers that have the same pids.

export interface Endpoint {
  readonly app: string;
  readonly pid: number;
  readonly tid: number;
  readonly address: string;
}

export const anAppName = is.custom(
  'a name of up to 40 letters, digits and _ . @ / -, such as "shop"',
  (name) => typeof name === 'string' && /^[\w@][\w.@/-]{0,39}$/.test(name),
);

const PREFIX = 'log-control-';
const NAME = /^([\w.@+-]+)\.(\d+)\.(\d+)\.[a-z\d]+$/;
const PIPES = '\\\\.\\pipe\\';
/** The operating system silently truncates a longer socket path. */
const MAX_ADDRESS_BYTES = 103;

const hasPipes = process.platform === 'win32';

/** The default is not `os.tmpdir()`, which can differ between a service and an operator's shell. */
export function baseFolder(): string {
  return resolve(process.env.LOG_CONTROL_DIR || '/tmp');
}

/**
 * Returns a new address for this thread. Creates the user's folder, and throws if it is not
 * private.
 */
export function createAddress(app: string, base: string): string {
  const { pid, tid } = platform.identity();
  const name = [
    app.replaceAll('/', '+'),
    pid,
    tid,
    Math.floor(Math.random() * 36 ** 6).toString(36),
  ].join('.');
  if (hasPipes) return PIPES + PREFIX + name;
  const folder = join(base, PREFIX + ownUser());
  const address = join(folder, name);
  if (Buffer.byteLength(address) > MAX_ADDRESS_BYTES) {
    throw new Error(`${address} is too long for a socket; set LOG_CONTROL_DIR to a shorter path`);
  }
  // Folders for files of mode 0o666 get 0o777 less the umask, as they do from `mkdir -p`.
  createFolder(base, 0o666);
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
  if (!isPrivate(folder)) {
    throw new Error(`${folder} must be a folder that belongs to this user and is closed to others`);
  }
  return address;
}

export function isStillThere(address: string): boolean {
  return hasPipes || (isPrivate(dirname(address)) && statsOf(address)?.isSocket() === true);
}

/** Lists this user's endpoints, or all users' for root. Some may belong to dead processes. */
export function listEndpoints(base: string = baseFolder()): Endpoint[] {
  const addresses = hasPipes
    ? namesIn(PIPES).flatMap((name) => (name.startsWith(PREFIX) ? PIPES + name : []))
    : userFolders(base).flatMap((folder) => namesIn(folder).map((name) => join(folder, name)));
  return addresses
    .flatMap((address) => {
      const name = hasPipes ? address.slice((PIPES + PREFIX).length) : basename(address);
      const [, app, pid, tid] = NAME.exec(name) ?? [];
      if (app === undefined || !isStillThere(address)) return [];
      return { app: app.replaceAll('+', '/'), pid: Number(pid), tid: Number(tid), address };
    })
    .sort((a, b) => a.app.localeCompare(b.app) || a.pid - b.pid || a.tid - b.tid);
}

/** Removes a socket on which nothing listens. Root leaves the folders of others alone. */
export function removeAddress(address: string): void {
  try {
    if (!hasPipes && statsOf(dirname(address))?.uid === ownUser()) rmSync(address, { force: true });
  } catch {
    // A stale socket that cannot be removed is harmless.
  }
}

function userFolders(base: string): string[] {
  const user = ownUser();
  const names =
    user === 0 ? namesIn(base).filter((name) => name.startsWith(PREFIX)) : [PREFIX + user];
  return names.map((name) => join(base, name)).filter(isPrivate);
}

/**
 * Whether it is a folder and not a link, is owned by the uid in its name, and is closed to others.
 */
function isPrivate(folder: string): boolean {
  const stats = statsOf(folder);
  return (
    stats?.isDirectory() === true &&
    basename(folder) === PREFIX + stats.uid &&
    (stats.mode & 0o077) === 0
  );
}

function ownUser(): number {
  return process.geteuid?.() ?? -1;
}

function statsOf(path: string): Stats | undefined {
  try {
    return lstatSync(path);
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
