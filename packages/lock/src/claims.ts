// The portable lock. A contender puts its claim in a folder and then lists the folder: of two
// that overlap, the later listing sees both claims, so they cannot both go ahead. A claim's name
// is never used twice, so removing a dead one cannot remove a live one, whoever else is doing so.

import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
} from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '@log/core/internal';
import { isDead, parseHolder, formatHolder, type HolderInfo } from './holder.js';
import { openLivenessSocket, removeLivenessSocket } from './liveness/socket.js';
import { unlessMissing } from './system/errors.js';

export type Access = 'exclusive' | 'shared';

/** Between holds, a handle keeps its claim as `idle`: renaming is cheaper than creating. */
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
  #own: { id: string; socketId: string; name: string; closeSocket?: () => void } | undefined;

  constructor(lockPath: string) {
    this.folder = `${lockPath}.claims`;
  }

  /** Makes this handle's claim visible. It holds the lock only if `hasRival` is false afterwards. */
  place(access: Access): void {
    while (!this.#rename(access)) {
      this.close();
      unlessMissing(() => this.#createClaim()); // Another handle may remove the folder while it is empty.
    }
  }

  withdraw(): void {
    this.#rename('idle');
  }

  /** Whether a living owner's claim stands in the way of `access`. Removes the dead that do. */
  hasConflict(access: Access): boolean {
    return this.#others().some(
      (claim) =>
        claim.intent !== 'idle' &&
        (claim.intent === 'exclusive' || access === 'exclusive') &&
        !this.#removeIfDead(claim),
    );
  }

  /** The living owner that has claimed the lock for longest. Changes nothing. */
  holder(): HolderInfo | undefined {
    return this.#list()
      .filter((claim) => claim.intent !== 'idle')
      .sort((a, b) => a.holder.since - b.holder.since)
      .find((claim) => !isDead(claim.holder, this.folder))?.holder;
  }

  /** Removes what the dead have left, and the folder if that empties it. */
  removeStale(): void {
    for (const claim of this.#others()) this.#removeIfDead(claim);
    this.#removeFolderIfEmpty();
  }

  close(): void {
    const own = this.#own;
    if (!own) return;
    this.#own = undefined;
    rmSync(join(this.folder, own.name), { force: true });
    own.closeSocket?.();
    this.#removeFolderIfEmpty();
  }

  #createClaim(): void {
    this.removeStale();
    mkdirSync(this.folder, { recursive: true });
    const id = Buffer.from(crypto.getRandomValues(new Uint8Array(8))).toString('hex');
    const closeSocket = openLivenessSocket(this.folder, id);
    const socketId = closeSocket ? id : '';
    const name = `idle,${id},${formatHolder(0, socketId)}`;
    this.#own = { id, socketId, name, closeSocket };
    closeSync(openSync(join(this.folder, name), 'wx'));
  }

  /** False when there is no claim to rename: not made yet, or deleted from outside. */
  #rename(intent: Intent): boolean {
    const own = this.#own;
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

  #others(): Claim[] {
    return this.#list(this.#own?.name);
  }

  #list(except?: string): Claim[] {
    const claims: Claim[] = [];
    for (const name of unlessMissing(() => readdirSync(this.folder)) ?? []) {
      const match = name === except ? null : CLAIM_NAME.exec(name);
      const holder = match && parseHolder(match[3] ?? '');
      if (holder) claims.push({ name, intent: match[1] as Intent, holder });
    }
    return claims;
  }

  #removeIfDead({ name, holder }: Claim): boolean {
    if (!isDead(holder, this.folder)) return false;
    if (holder.socketId) removeLivenessSocket(this.folder, holder.socketId);
    rmSync(join(this.folder, name), { force: true });
    if (!this.#own) this.#removeFolderIfEmpty();
    return true;
  }

  #removeFolderIfEmpty(): void {
    try {
      rmdirSync(this.folder);
    } catch {
      // Still in use, or already gone.
    }
  }
}
