// The kernel's lock and the portable lock exclude each other because every holder first registers
// itself, in the lock file or with a claim, and only then looks for other holders in both places.

import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { Claims, type Access } from './claims.js';
import { isDead, type HolderInfo } from './holder.js';
import { LockFile } from './lock-file.js';
import type { Native } from './system/native.js';

/**
 * `held`: by a holder that is not known to be dead. `abandoned`: a holder has died with it, by
 * proof. `free`: its files name no holder. `missing`: it has no files.
 */
export type LockStatus = 'held' | 'abandoned' | 'free' | 'missing';

/** Acquires and releases a lock for one handle. No method waits: retrying is up to the caller. */
export class LockProtocol {
  private readonly path: string;
  private readonly access: Access;
  private readonly claims: Claims;
  private native: Native | undefined;
  private file: LockFile | undefined;
  private registeredIn: 'lock file' | 'claim' | undefined;
  private hasRemovedStale = false;
  private isContended = false;
  private hasSeenClaims = true;

  /** With `native` it uses the kernel's lock, and without it the portable one. */
  constructor(path: string, access: Access, native: Native | undefined) {
    this.path = path;
    this.access = access;
    this.native = native;
    this.claims = new Claims(path);
  }

  get usesKernel(): boolean {
    return this.native !== undefined;
  }

  acquire(): boolean {
    // Handles that register at the same moment all back off. To make that rare, a handle whose last
    // attempt failed looks for claims before it registers again.
    if (this.isContended && this.isClaimed()) return false;
    for (;;) {
      const file = (this.file ??= LockFile.create(this.path));
      let acquired = false;
      try {
        const isFree = this.tryAcquire(file);
        this.isContended = !isFree;
        if (file.isCurrent()) return (acquired = isFree);
      } finally {
        if (!acquired) this.release();
      }
      this.close();
    }
  }

  release(): void {
    const registeredIn = this.registeredIn;
    this.registeredIn = undefined;
    try {
      if (registeredIn === 'lock file') this.file?.clearHolder();
      if (registeredIn === 'claim') this.claims.withdraw();
    } finally {
      if (this.native) this.file?.flock(this.native, 'unlock');
    }
  }

  acquireQuickly(): boolean {
    const { native, file } = this;
    if (native === undefined || file === undefined || this.hasSeenClaims) return false;
    return file.flock(native, 'exclusive') === 'done';
  }

  releaseQuickly(): void {
    if (this.native) this.file?.flock(this.native, 'unlock');
  }

  status(): LockStatus {
    if (this.holder() !== undefined) return 'held';
    if (existsSync(this.claims.folder)) return 'abandoned';
    const file = LockFile.inspect(this.path);
    try {
      return file === undefined ? 'missing' : file.readHolder() ? 'abandoned' : 'free';
    } finally {
      file?.close();
    }
  }

  /** Returns the current holder, if one is known. It changes nothing on disk. */
  holder(): HolderInfo | undefined {
    const file = LockFile.inspect(this.path);
    try {
      const holder = file?.readHolder();
      if (file && holder) {
        const probe = this.native ? file.flock(this.native, 'shared') : 'unsupported';
        if (probe === 'unsupported' ? !this.isDead(holder) : probe === 'busy') return holder;
      }
    } finally {
      file?.close();
    }
    return this.claims.holder();
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
    this.claims.close();
  }

  private tryAcquire(file: LockFile): boolean {
    const outcome = this.native ? file.flock(this.native, this.access) : 'unsupported';
    if (outcome === 'busy') return false;
    if (outcome === 'unsupported') {
      this.native = undefined;
      if (!this.claim()) return false;
      const holder = file.readHolder();
      return !holder || this.isDead(holder);
    }
    // The lock file has room for one holder, so readers register with claims. If the file names a
    // holder although the kernel granted us the lock, that holder is dead.
    if (this.access === 'shared' || !file.writeHolder()) {
      if (file.readHolder()) file.clearHolder();
      return this.claim();
    }
    this.registeredIn = 'lock file';
    return !this.isClaimed();
  }

  private isClaimed(): boolean {
    this.hasSeenClaims = existsSync(this.claims.folder);
    if (!this.hasSeenClaims) return false;
    if (!this.hasRemovedStale) this.claims.removeStale();
    this.hasRemovedStale = true;
    return this.claims.hasConflict(this.access);
  }

  private claim(): boolean {
    this.registeredIn = 'claim';
    this.claims.place(this.access);
    return !this.claims.hasConflict(this.access);
  }

  private isDead(holder: HolderInfo): boolean {
    return isDead(holder, dirname(this.path));
  }
}
