import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { unlessMissing } from '@log/lock/internal';

/** As many as Linux follows. */
const MAX_LINKS = 40;

/** `logs/app.log` gives `logs/.app.log.state`, or a file in it. */
export function statePath(livePath: string, name = ''): string {
  return join(dirname(livePath), `.${basename(livePath)}.state`, name);
}

/** `.app.log.state` gives `app.log`. A name that is not a state folder's gives `undefined`. */
export function logNameOfStateFolder(name: string): string | undefined {
  return /^\.(.+)\.state$/s.exec(name)?.[1];
}

/** Resolves a symbolic link, so that its target is what rotates and all links share one lock. */
export function followLink(path: string): string {
  return isLink(path) ? realPath(path) : path;
}

/** Resolves every link in a path, also one whose target does not exist yet. */
export function realPath(path: string, linksFollowed = 0): string {
  if (linksFollowed > MAX_LINKS) {
    throw Object.assign(new Error(`ELOOP: too many symbolic links, ${path}`), { code: 'ELOOP' });
  }
  const real = unlessMissing(() => fs.realpathSync(path));
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const folder = realPath(dirname(path), linksFollowed);
  if (!isLink(path)) return join(folder, basename(path));
  return realPath(resolve(folder, fs.readlinkSync(path)), linksFollowed + 1);
}

function isLink(path: string): boolean {
  const stats = unlessMissing(() => fs.lstatSync(path, { throwIfNoEntry: false }));
  return stats?.isSymbolicLink() === true;
}
