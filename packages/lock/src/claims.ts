// The portable lock. A handle creates a file, its claim, in a folder and then lists the folder. If
// two handles do so at the same time, the later listing shows both claims, so they cannot both
// acquire the lock. A claim's name is never reused, so removing a dead holder's claim cannot remove
// a live one, even if several handles remove it at once.

import {
  closeSync,
  existsSync,
  lstatSync,
  openSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode } from '@log/core/extend';
import { createFolder } from '@log/core/internal';
import { isDead, parseHolder, formatHolder, type HolderInfo } from './holder.js';
import { openLivenessSocket, removeLivenessSocket } from './liveness/socket.js';
import { unlessMissing } from './system/errors.js';

export type Access = 'exclusive' | 'shared';

/** Between holds, a handle keeps its claim as `idle`, because renaming is cheaper than creating. */
type Intent = Access | 'idle';

interface Claim {
  name: string;
  intent: Intent;
  holder: HolderInfo;
}

const CLAIM_NAME = /^(exclusive|shared|idle),([\da-f]+),(.*)$/;

/** One handle's view of the claims on a lock. */
export class Claims {
  readonly folder: string;
  private own: { id: string; socketId: string; name: string; closeSocket?: () => void } | undefined;

  constructor(lockPath: string) {
    this.folder = `${lockPath}.claims`;
  }

  /** Places this handle's claim. The handle holds the lock only if `hasConflict` is then false. */
  place(access: Access): void {
    while (!this.rename(access)) {
      this.close();
      this.removeStale();
      // Another handle may remove the folder while it is empty. The loop then tries again.
      if (this.createFolder()) unlessMissing(() => this.createClaim());
    }
  }

  withdraw(): void {
    this.rename('idle');
  }

  /**
   * Returns whether a live claim conflicts with `access`. Removes conflicting claims of dead
   * holders.
   */
  hasConflict(access: Access): boolean {
    return this.others().some(
      (claim) =>
        claim.intent !== 'idle' &&
        (claim.intent === 'exclusive' || access === 'exclusive') &&
        !this.removeIfDead(claim),
    );
  }

  /** Returns the live holder with the oldest claim. It changes nothing on disk. */
  holder(): HolderInfo | undefined {
    return this.list()
      .filter((claim) => claim.intent !== 'idle')
      .sort((a, b) => a.holder.since - b.holder.since)
      .find((claim) => !isDead(claim.holder, this.folder))?.holder;
  }

  /** Removes the claims of dead holders, and the folder if it is then empty. */
  removeStale(): void {
    for (const claim of this.others()) this.removeIfDead(claim);
    this.removeFolderIfEmpty();
  }

  close(): void {
    const own = this.own;
    if (!own) return;
    this.own = undefined;
    rmSync(join(this.folder, own.name), { force: true });
    own.closeSocket?.();
    this.removeFolderIfEmpty();
  }

  /** Returns false if the folder, or its parent, was removed while it was being created. */
  private createFolder(): boolean {
    try {
      createFolder(this.folder, 0o777);
      return true;
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (code === 'EEXIST') {
        if (lstatSync(this.folder, { throwIfNoEntry: false })?.isDirectory() === false) throw error;
        return false;
      }
      // In /proc, mkdir gives ENOENT although the parent exists, and a retry would never succeed.
      if (code !== 'ENOENT' || (syscall === 'mkdir' && existsSync(dirname(this.folder))))
        throw error;
      return false;
    }
  }

  private createClaim(): void {
    const id = Buffer.from(crypto.getRandomValues(new Uint8Array(8))).toString('hex');
    const closeSocket = openLivenessSocket(this.folder, id);
    const socketId = closeSocket ? id : '';
    const name = `idle,${id},${formatHolder(0, socketId)}`;
    this.own = { id, socketId, name, closeSocket };
    closeSync(openSync(join(this.folder, name), 'wx'));
  }

  /** Returns false if the claim has not been created yet, or another program has deleted it. */
  private rename(intent: Intent): boolean {
    const own = this.own;
    if (!own) return false;
    const name = `${intent},${own.id},${formatHolder(Date.now(), own.socketId)}`;
    try {
      renameSync(`${this.folder}/${own.name}`, `${this.folder}/${name}`);
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return false;
      throw error;
    }
    own.name = name;
    return true;
  }

  private others(): Claim[] {
    return this.list(this.own?.name);
  }

  private list(except?: string): Claim[] {
    const claims: Claim[] = [];
    for (const name of unlessMissing(() => readdirSync(this.folder)) ?? []) {
      const match = name === except ? null : CLAIM_NAME.exec(name);
      const holder = match && parseHolder(match[3] ?? '');
      if (holder) claims.push({ name, intent: match[1] as Intent, holder });
    }
    return claims;
  }

  private removeIfDead({ name, holder }: Claim): boolean {
    if (!isDead(holder, this.folder)) return false;
    if (holder.socketId) removeLivenessSocket(this.folder, holder.socketId);
    rmSync(join(this.folder, name), { force: true });
    if (!this.own) this.removeFolderIfEmpty();
    return true;
  }

  private removeFolderIfEmpty(): void {
    try {
      rmdirSync(this.folder);
    } catch {
      // Still in use, or already gone.
    }
  }
}
