import fs from 'node:fs';
import { errorCode } from '@log/core/extend';
import { closeQuietly, retryWhileHeld } from '@log/core/internal';
import type { FilePolicy } from './file-policy.js';
import { formatHolder } from './holder.js';
import { lockClaim } from './liveness/claim-lock.js';
import { LivenessSocket } from './liveness/socket.js';
import { isDenied, unlessMissing } from './system/errors.js';

export type Access = 'exclusive' | 'shared';

/** Between holds, a handle keeps its claim as `idle`, because renaming is cheaper than creating. */
export type Intent = Access | 'idle';

/** A handle's claim, and its proof of life. `remove` works wherever another method has stopped. */
export class OwnClaim {
  readonly id = Buffer.from(crypto.getRandomValues(new Uint8Array(8))).toString('hex');
  private readonly folder: string;
  private readonly socket: LivenessSocket;
  private socketId = '';
  private descriptor: number | undefined;
  // They differ while it is not known whether a creation or a rename took place.
  private name: string | undefined;
  private nextName: string | undefined;

  constructor(folder: string) {
    this.folder = folder;
    this.socket = new LivenessSocket(folder, this.id);
  }

  /** Whether it is certain to conflict with no other claim. */
  get isIdle(): boolean {
    return [this.name, this.nextName].every((name) => name?.startsWith('idle') !== false);
  }

  create(files: FilePolicy): void {
    if (this.socket.open(files.ownsFolder)) this.socketId = this.id;
    const name = (this.nextName = this.nameFor('idle', 0));
    const { O_WRONLY } = fs.constants;
    closeQuietly(retryWhileHeld(() => files.open(`${this.folder}/${name}`, O_WRONLY, 0o666)));
    this.descriptor = lockClaim(`${this.folder}/${name}`);
    this.name = name;
  }

  /** Returns false if the claim has been deleted, or its name is in doubt. */
  rename(intent: Intent): boolean {
    if (this.name === undefined || this.name !== this.nextName) return false;
    const from = `${this.folder}/${this.name}`;
    const name = (this.nextName = this.nameFor(intent, Date.now()));
    try {
      retryWhileHeld(() => fs.renameSync(from, `${this.folder}/${name}`));
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return false;
      // After any other error, a network file system may have renamed it all the same.
      if (isDenied(error)) this.nextName = this.name;
      throw error;
    }
    this.name = name;
    return true;
  }

  remove(): void {
    for (const name of new Set([this.name, this.nextName])) {
      if (name) retryWhileHeld(() => unlessMissing(() => fs.unlinkSync(`${this.folder}/${name}`)));
    }
    this.name = this.nextName = undefined;
    this.socket.close();
    const descriptor = this.descriptor;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeQuietly(descriptor);
  }

  private nameFor(intent: Intent, since: number): string {
    return `${intent},${this.id},${formatHolder(since, this.socketId)}`;
  }
}
