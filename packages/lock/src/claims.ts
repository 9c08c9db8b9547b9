// The portable lock. A handle creates a file, its claim, in a folder and then lists the folder. If
// two handles do so at the same time, the later listing shows both claims, so they cannot both
// acquire the lock. A claim's name is never reused, so removing a dead holder's claim cannot remove
// a live one, even if several handles remove it at once.

import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode } from '@log/core/extend';
import { retryWhileHeld } from '@log/core/internal';
import type { FilePolicy } from './file-policy.js';
import { isDead, parseHolder, type HolderInfo } from './holder.js';
import { removeLivenessSocket, removeOrphanSockets } from './liveness/socket.js';
import { OwnClaim, type Access, type Intent } from './own-claim.js';
import { succeeds, unlessMissing } from './system/errors.js';

interface Claim {
  path: string;
  intent: Intent;
  holder: HolderInfo;
}

const CLAIM_NAME = /^(exclusive|shared|idle),([\da-f]+),(.*)$/;
const MAX_PLACEMENTS = 100;

/** One handle's view of the claims on a lock. */
export class Claims {
  readonly folder: string;
  private readonly files: FilePolicy;
  private own: OwnClaim | undefined;

  constructor(lockPath: string, files: FilePolicy) {
    this.folder = `${lockPath}.claims`;
    this.files = files;
  }

  /** Whether the folder exists. If the library owns the name, anything else there is removed. */
  hasFolder(): boolean {
    const stats = this.files.stat(this.folder);
    if (stats === undefined || stats.isDirectory()) return stats !== undefined;
    // `unlink` cannot remove a folder that another handle has put there meanwhile.
    if (!this.files.ownsFolder || succeeds(() => fs.unlinkSync(this.folder))) return false;
    if (this.files.stat(this.folder)?.isDirectory()) return true;
    unlessMissing(() => fs.unlinkSync(this.folder));
    return false;
  }

  /** Places this handle's claim. The handle holds the lock only if `hasConflict` is then false. */
  place(access: Access): void {
    let cause: unknown;
    for (let attempt = 0; attempt < MAX_PLACEMENTS; attempt++) {
      if (this.files.ownsFolder) this.hasFolder();
      if (this.own?.rename(access)) return;
      this.close();
      this.removeStale();
      try {
        // On Windows, a folder that was removed keeps its name while another handle lists it.
        retryWhileHeld(() => this.files.createClaimsFolder(this.folder));
        (this.own = new OwnClaim(this.folder)).create(this.files);
      } catch (error) {
        // Another handle may remove the folder while it is empty.
        if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'EEXIST') throw error;
        if (this.files.stat(dirname(this.folder)) === undefined) {
          this.files.createLockFolder(dirname(this.folder));
        }
        cause = error;
      }
    }
    throw (
      (cause as Error | undefined) ??
      Object.assign(new Error(`ENOENT: claims vanish from ${this.folder}`), { code: 'ENOENT' })
    );
  }

  /** Makes this handle's claim idle, or else removes it. Throws if it can do neither. */
  withdraw(): void {
    const own = this.own;
    if (own === undefined || own.isIdle) return;
    succeeds(() => own.rename('idle'));
    if (!own.isIdle) this.close();
  }

  /**
   * Returns whether a live claim conflicts with `access`. Removes conflicting claims of dead
   * holders.
   */
  hasConflict(access: Access): boolean {
    return this.others(this.names()).some(
      (claim) =>
        claim.intent !== 'idle' &&
        (claim.intent === 'exclusive' || access === 'exclusive') &&
        !this.removeIfDead(claim),
    );
  }

  /**
   * Returns the live holder with the oldest claim, or else whether a holder has died with the lock.
   * It changes nothing on disk.
   */
  inspect(): HolderInfo | 'abandoned' | undefined {
    if (!this.files.stat(this.folder)?.isDirectory()) return undefined;
    const claims = this.others(this.names())
      .filter((claim) => claim.intent !== 'idle')
      .sort((a, b) => a.holder.since - b.holder.since);
    const live = claims.find((claim) => !isDead(claim.holder, this.folder, claim.path));
    if (live) return live.holder;
    // A holder may have unlocked and then ended since the listing.
    return claims.some((claim) => this.files.stat(claim.path)) ? 'abandoned' : undefined;
  }

  /** Removes what dead holders have left, and the folder if it is then empty. */
  removeStale(): void {
    const names = this.names();
    for (const claim of this.others(names)) this.removeIfDead(claim);
    removeOrphanSockets(this.folder, names);
    this.removeFolderIfEmpty();
  }

  /** Throws only if a claim remains that may keep others out. */
  close(): void {
    const own = this.own;
    if (own === undefined) return;
    if (!own.isIdle) own.remove();
    else if (!succeeds(() => own.remove())) return;
    this.removeFolderIfEmpty();
    this.own = undefined;
  }

  private names(): string[] {
    return retryWhileHeld(() => unlessMissing(() => fs.readdirSync(this.folder))) ?? [];
  }

  private others(names: readonly string[]): Claim[] {
    const claims: Claim[] = [];
    for (const name of names) {
      const [, intent, id = '', text = ''] = CLAIM_NAME.exec(name) ?? [];
      const holder = id === this.own?.id ? undefined : parseHolder(text);
      if (holder) claims.push({ path: join(this.folder, name), intent: intent as Intent, holder });
    }
    return claims;
  }

  /** Returns whether the holder is dead. Its claim then counts for nothing, even if it must stay. */
  private removeIfDead({ path, holder }: Claim): boolean {
    if (!isDead(holder, this.folder, path)) return false;
    // The socket goes last, because it may be the only proof.
    const isRemoved = succeeds(() => unlessMissing(() => fs.unlinkSync(path)));
    if (isRemoved && holder.socketId) removeLivenessSocket(this.folder, holder.socketId);
    if (!this.own) this.removeFolderIfEmpty();
    return true;
  }

  private removeFolderIfEmpty(): void {
    succeeds(() => fs.rmdirSync(this.folder));
  }
}
