import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { unlessMissing } from '@log/lock/internal';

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
  const isLink = unlessMissing(() => fs.lstatSync(path))?.isSymbolicLink();
  return (isLink && unlessMissing(() => fs.realpathSync(path))) || path;
}
