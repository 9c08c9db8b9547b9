import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { unlessMissing } from '@log/lock/internal';

/** `logs/app.log` gives `logs/.app.log.state`, or a file in it. */
export function statePath(livePath: string, name = ''): string {
  return join(dirname(livePath), `.${basename(livePath)}.state`, name);
}

/** The name of the live file that a state folder belongs to. */
export function ownerOfStateFolder(name: string): string | undefined {
  return /^\.(.+)\.state$/s.exec(name)?.[1];
}

/** A log is where its link points: that file rotates, and all its names share one lock. */
export function followLink(path: string): string {
  const isLink = unlessMissing(() => fs.lstatSync(path))?.isSymbolicLink();
  return (isLink && unlessMissing(() => fs.realpathSync(path))) || path;
}
