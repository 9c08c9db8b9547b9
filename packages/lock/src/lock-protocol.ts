// The two kinds of lock exclude each other because every holder first shows itself (a signature
// in the lock file, or a claim in the folder beside it) and only then looks for the other sign.

import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { Claims, type Access } from './claims.js';
import { isDead, type HolderInfo } from './holder.js';
import { LockFile } from './lock-file.js';
import type { Libc } from './system/libc.js';

/** One handle's attempts at a lock. Nothing here waits. */
export class LockProtocol {
  readonly #path: string;
  readonly #access: Access;
  readonly #claims: Claims;
  #libc: Libc | undefined;
  #file: LockFile | undefined;
  #registeredIn: 'lock file' | 'claim' | undefined;
  #hasRemovedStale = false;
  #isContended = false;

  /** With `libc`, takes the kernel's lock. */
  constructor(path: string, access: Access, libc: Libc | undefined) {
    this.#path = path;
    this.#access = access;
    this.#libc = libc;
    this.#claims = new Claims(path);
  }

  get usesKernel(): boolean {
    return this.#libc !== undefined;
  }

  acquire(): boolean {
    // Contenders that show themselves together all give way, so after a loss one looks first.
    if (this.#isContended && this.#isClaimed()) return false;
    for (;;) {
      const file = (this.#file ??= LockFile.create(this.#path));
      let acquired = false;
      try {
        const isFree = this.#tryAcquire(file);
        this.#isContended = !isFree;
        if (file.isCurrent()) return (acquired = isFree);
      } finally {
        if (!acquired) this.release();
      }
      this.close();
    }
  }

  release(): void {
    const registeredIn = this.#registeredIn;
    this.#registeredIn = undefined;
    try {
      if (registeredIn === 'lock file') this.#file?.clearHolder();
      if (registeredIn === 'claim') this.#claims.withdraw();
    } finally {
      if (this.#libc) this.#file?.flock(this.#libc, 'unlock');
    }
  }

  /** Changes nothing on disk. */
  holder(): HolderInfo | undefined {
    const file = LockFile.inspect(this.#path);
    try {
      const holder = file?.readHolder();
      if (file && holder) {
        const probe = this.#libc ? file.flock(this.#libc, 'shared') : 'unsupported';
        if (probe === 'unsupported' ? !this.#isDead(holder) : probe === 'busy') return holder;
      }
    } finally {
      file?.close();
    }
    return this.#claims.holder();
  }

  close(): void {
    this.#file?.close();
    this.#file = undefined;
    this.#claims.close();
  }

  #tryAcquire(file: LockFile): boolean {
    const outcome = this.#libc ? file.flock(this.#libc, this.#access) : 'unsupported';
    if (outcome === 'busy') return false;
    if (outcome === 'unsupported') {
      this.#libc = undefined;
      if (!this.#claim()) return false;
      const holder = file.readHolder();
      return !holder || this.#isDead(holder);
    }
    // The file has room for one signature, so readers show themselves by claims.
    if (this.#access === 'shared' || !file.writeHolder()) {
      if (file.readHolder()) file.clearHolder(); // The kernel let us in, so the signer is dead.
      return this.#claim();
    }
    this.#registeredIn = 'lock file';
    return !this.#isClaimed();
  }

  #isClaimed(): boolean {
    if (!existsSync(this.#claims.folder)) return false;
    if (!this.#hasRemovedStale) this.#claims.removeStale();
    this.#hasRemovedStale = true;
    return this.#claims.hasConflict(this.#access);
  }

  #claim(): boolean {
    this.#registeredIn = 'claim';
    this.#claims.place(this.#access);
    return !this.#claims.hasConflict(this.#access);
  }

  #isDead(holder: HolderInfo): boolean {
    return isDead(holder, dirname(this.#path));
  }
}
