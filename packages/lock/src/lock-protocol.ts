// The kernel's lock and the portable lock exclude each other because every holder first registers
// itself, in the lock file or with a claim, and only then looks for other holders in both places.
// Each flag that stands for something held is set before it is taken and cleared after it is freed,
// so `release` and `close` work wherever an earlier call has failed or was cut off.

import fs from 'node:fs';
import { dirname } from 'node:path';
import { errorCode } from '@log/core/extend';
import { Claims } from './claims.js';
import { isBeingShared, type FilePolicy } from './file-policy.js';
import { isDead, type HolderInfo } from './holder.js';
import { endInspection, inspectLock } from './inspect.js';
import { holdsFlock } from './liveness/thread.js';
import { LockFile } from './lock-file.js';
import type { Access } from './own-claim.js';
import { succeeds } from './system/errors.js';
import type { Native } from './system/native.js';

const MAX_OPENINGS = 100;

/** Acquires and releases a lock for one handle. No method waits: retrying is up to the caller. */
export class LockProtocol {
  private readonly path: string;
  private readonly access: Access;
  private readonly files: FilePolicy;
  private readonly claims: Claims;
  private native: Native | undefined;
  private file: LockFile | undefined;
  private isEngaged = false;
  private mayBeNamedInFile = false;
  private hasRemovedStale = false;
  private isContended = false;
  private allowsQuickLock = false;

  /** With `native` it uses the kernel's lock, and without it the portable one. */
  constructor(path: string, access: Access, files: FilePolicy, native: Native | undefined) {
    this.path = path;
    this.access = access;
    this.files = files;
    this.native = native;
    this.claims = new Claims(path, files);
  }

  get usesKernel(): boolean {
    return this.native !== undefined;
  }

  /** True from the start of `acquire` until a release has left nothing that keeps others out. */
  get mayHold(): boolean {
    return this.isEngaged;
  }

  /** After an error, the caller must call `release` or `close`. */
  acquire(): boolean {
    endInspection();
    this.isEngaged = true;
    this.allowsQuickLock = false;
    try {
      if (this.acquireCurrentFile()) return true;
    } catch (error) {
      const paths = this.files.ownsFolder ? [this.path, this.claims.folder] : [];
      const isEarly = paths.some((path) => isBeingShared(error, path));
      // A scanner or a backup that has the file open for itself is waited for, as a holder is.
      const isScanned = process.platform === 'win32' && errorCode(error) === 'EBUSY';
      if (!isScanned && (!isEarly || this.file?.explainsDenial(error))) throw error;
    }
    this.allowsQuickLock = false;
    this.release();
    return false;
  }

  /** If it throws, it has still freed all that it could. */
  release(): void {
    if (!this.isEngaged) return;
    try {
      this.clearName();
    } finally {
      try {
        this.claims.withdraw();
      } finally {
        this.unlockFile();
      }
    }
    this.isEngaged = this.mayBeNamedInFile;
  }

  acquireQuickly(): boolean {
    const { native, file } = this;
    if (!this.allowsQuickLock || this.isEngaged || !native || !file || file.mayBeLocked) {
      return false;
    }
    try {
      return file.lock(native, 'exclusive') === 'done';
    } catch {
      // The full path reports the error.
      this.unlockFile();
      return false;
    }
  }

  releaseQuickly(): void {
    if (!this.isEngaged) this.unlockFile();
  }

  /** Returns the current holder, if one is known. It changes nothing on disk. */
  holder(): HolderInfo | undefined {
    try {
      return inspectLock(this.path, this.files, this.native).holder;
    } catch (error) {
      if (!this.file?.explainsDenial(error)) throw error;
      const holder = this.file.readHolder();
      return holder && !this.isDead(holder) ? holder : undefined;
    }
  }

  close(): void {
    endInspection();
    try {
      this.release();
    } finally {
      this.closeFile();
    }
    this.claims.close();
  }

  private acquireCurrentFile(): boolean {
    // Handles that register at the same moment all back off. To make that rare, a handle whose last
    // attempt failed looks for claims before it registers again.
    if (this.isContended && this.isClaimed()) return false;
    for (let attempt = 0; attempt < MAX_OPENINGS; attempt++) {
      const file = this.openFile();
      if (file === undefined) return false;
      const isFree = this.tryAcquire(file);
      this.isContended = !isFree;
      if (this.isCurrent(file)) return isFree;
      this.close();
      this.isEngaged = true;
    }
    const message = `${this.path} is deleted or replaced each time that it is opened`;
    throw Object.assign(new Error(message), { code: 'ESTALE' });
  }

  /** Returns `undefined` if what is in the file's way cannot be removed yet. */
  private openFile(): LockFile | undefined {
    if (this.file?.isOpen) return this.file;
    try {
      return (this.file = LockFile.create(this.path, this.files));
    } catch (error) {
      if (errorCode(error) !== 'ENOTAFILE') throw error;
    }
    // Under a claim, or else a second handle could remove the file that the first has just locked.
    this.claims.place('exclusive');
    if (this.claims.hasConflict('exclusive')) return undefined;
    if (this.files.stat(this.path)?.isFile() === false) fs.rmSync(this.path, { recursive: true });
    this.claims.close();
    return (this.file = LockFile.create(this.path, this.files));
  }

  private tryAcquire(file: LockFile): boolean {
    const outcome = this.native ? file.lock(this.native, this.access) : 'unsupported';
    if (outcome === 'busy' && !this.isKeptByDeadWorker(file)) return false;
    if (outcome !== 'done') {
      if (outcome === 'unsupported' && !this.mayBeNamedInFile) this.native = undefined;
      if (!this.claim()) return false;
      const holder = file.readHolder();
      return !holder || this.isDead(holder);
    }
    if (this.access === 'exclusive') {
      this.mayBeNamedInFile = true;
      if (file.writeHolder()) {
        const hasClaims = this.hasClaimsFolder();
        this.allowsQuickLock = !hasClaims;
        return !hasClaims || !this.hasConflict();
      }
    }
    // The lock file has room for one holder, so readers register with claims. If the file names a
    // holder although the kernel granted us the lock, that holder is dead.
    if (file.readHolder()) succeeds(() => file.clearHolder());
    try {
      return this.claim();
    } catch (error) {
      return this.unlessUnprivileged(error, true);
    }
  }

  /**
   * Whether the `flock` outlives the worker thread that took it, because its descriptor was left
   * open. Nobody else can free it, but while it lasts every handle can go by the portable protocol.
   */
  private isKeptByDeadWorker(file: LockFile): boolean {
    const holder = file.readHolder();
    if (holder === undefined || holder.tid === 0 || holder.boot === '') return false;
    return this.isDead(holder) && holdsFlock(holder.pid, file.inode);
  }

  private claim(): boolean {
    this.claims.place(this.access);
    return !this.claims.hasConflict(this.access);
  }

  private isClaimed(): boolean {
    return this.hasClaimsFolder() && this.hasConflict();
  }

  private hasClaimsFolder(): boolean {
    try {
      return this.claims.hasFolder();
    } catch (error) {
      return this.unlessUnprivileged(error, false);
    }
  }

  private hasConflict(): boolean {
    try {
      if (!this.hasRemovedStale) this.claims.removeStale();
      this.hasRemovedStale = true;
      return this.claims.hasConflict(this.access);
    } catch (error) {
      return this.unlessUnprivileged(error, false);
    }
  }

  private isCurrent(file: LockFile): boolean {
    try {
      return file.isCurrent();
    } catch (error) {
      return this.unlessUnprivileged(error, true);
    }
  }

  /** Throws `error`, unless `setuid` has put the folder out of reach: the descriptor then decides. */
  private unlessUnprivileged(error: unknown, result: boolean): boolean {
    if (!this.file?.explainsDenial(error)) throw error;
    return result;
  }

  /** After a failed attempt, the name may be another holder's unless the kernel grants the lock. */
  private clearName(): void {
    if (!this.mayBeNamedInFile || !this.native) return;
    if (!this.file?.isOpen) this.file = LockFile.open(this.path, this.files, fs.constants.O_RDWR);
    if (this.file && this.file.lock(this.native, 'exclusive') !== 'done') return;
    this.file?.clearHolder();
    this.mayBeNamedInFile = false;
  }

  private unlockFile(): void {
    if (this.file?.unlock() === false) this.closeFile();
  }

  private closeFile(): void {
    this.allowsQuickLock = false;
    this.file?.close();
    this.file = undefined;
  }

  private isDead(holder: HolderInfo): boolean {
    return isDead(holder, dirname(this.path));
  }
}
