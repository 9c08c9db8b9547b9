// A writer that has lost records keeps their number in the name of an empty file, such as
// `4711-0-9f2c01ab.120.lost`, because a name can be changed on a full disk. If the writer ends
// before it could announce them in the log, whoever recovers it does so.

import fs from 'node:fs';
import { errorMessage } from '@log/core/extend';
import { closeQuietly, debug } from '@log/core/internal';
import { unlessMissing } from '@log/lock/internal';
import { createAnew, namesIn, remove } from '../util/fs.js';
import { statePath } from './paths.js';

const MARKER = /^(.+)\.([1-9]\d{0,14})\.lost$/;

export class LossMarker {
  private count = 0;
  /** The marker that is on disk, and the one that should be. */
  private path: string | undefined;
  private wanted: string | undefined;

  change(change: number, livePath: string, writerId: string): void {
    this.count = Math.max(this.count + change, 0);
    this.wanted =
      this.count > 0 ? statePath(livePath, `${writerId}.${this.count}.lost`) : undefined;
    this.store();
  }

  /** It never throws: a failure leaves the count as it was on disk, until the next call. */
  store(): void {
    const { path: from, wanted: to } = this;
    if (from === to) return;
    try {
      if (to !== undefined) renameOrCreate(from, to);
      else if (from !== undefined) remove(from);
      this.path = to;
    } catch (error) {
      debug(`the number of lost records could not be stored: ${errorMessage(error)}`);
    }
  }
}

/** How many records a dead writer has lost and not announced. */
export function countLost(livePath: string, writerId: string): number {
  return namesIn(statePath(livePath)).reduce((sum, name) => {
    const [, id, count] = MARKER.exec(name) ?? [];
    return id === writerId ? sum + Number(count) : sum;
  }, 0);
}

function renameOrCreate(from: string | undefined, to: string): void {
  const rename = (source: string): true => (fs.renameSync(source, to), true);
  if (from === undefined || !unlessMissing(() => rename(from))) closeQuietly(createAnew(to, 0o600));
}
