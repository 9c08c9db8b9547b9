// On Linux and Windows, a handle with a claim listens on a liveness socket. The kernel accepts
// connections to it for as long as the handle's thread exists, even while it is suspended. That
// shows whether a holder is alive where a pid cannot: across containers, and without /proc.

import fs from 'node:fs';
import type { Server } from 'node:net';
import { join } from 'node:path';
import { closeQuietly } from '@log/core/internal';
import { succeeds } from '../system/errors.js';
import { isLocal } from '../system/file-system.js';
import { connectFailsWith } from './prober.js';

const MAX_SOCKET_PATH_BYTES = 100;
/** From Linux's fcntl.h. Node.js does not export it. */
const O_PATH = 0o10000000;
const SOCKET_NAME = /^([\da-f]+)\.(?:socket|new)$/;
const MIN_ORPHAN_AGE_MS = 10_000;

export class LivenessSocket {
  private readonly folder: string;
  private readonly id: string;
  private server: Server | undefined;

  constructor(folder: string, id: string) {
    this.folder = folder;
    this.id = id;
  }

  /** Returns whether it listens. With `forAll`, whoever can reach the folder may connect. */
  open(forAll: boolean): boolean {
    const { folder, id } = this;
    try {
      if (process.platform === 'win32') return this.listen(socketPath(folder, id));
      if (process.platform !== 'linux') return false;
      // Node.js unlinks the name that it bound when a thread ends, and a missing socket proves
      // nothing. Under another name the socket stays, and refuses.
      const bound = join(folder, `${id}.new`);
      if (!withAddress(folder, `${id}.new`, (path) => this.listen(path))) return false;
      if (forAll) succeeds(() => admitAll(bound));
      fs.renameSync(bound, socketPath(folder, id));
      return true;
    } catch {
      return false;
    }
  }

  /** Only once the claim is gone: a claim without its socket could not be proven dead. */
  close(): void {
    succeeds(() => fs.unlinkSync(join(this.folder, `${this.id}.new`)));
    removeLivenessSocket(this.folder, this.id);
    this.server?.close();
    this.server = undefined;
  }

  private listen(path: string): boolean {
    const server = process.getBuiltinModule('node:net').createServer((peer) => peer.destroy());
    this.server = server.on('error', () => {}).unref();
    return server.listen({ path, exclusive: true }).listening;
  }
}

export function removeLivenessSocket(folder: string, id: string): void {
  if (process.platform !== 'win32') succeeds(() => fs.unlinkSync(socketPath(folder, id)));
}

/** Returns true only if the kernel says that nobody listens. */
export function isLivenessSocketClosed(folder: string, id: string): boolean {
  return isClosed(folder, id, `${id}.socket`);
}

/** Removes the sockets among `names` whose holder died before it had a claim, or after. */
export function removeOrphanSockets(folder: string, names: readonly string[]): void {
  for (const name of names) {
    const id = SOCKET_NAME.exec(name)?.[1];
    if (id === undefined || names.some((other) => other.endsWith(`,${id}`))) continue;
    const path = join(folder, name);
    succeeds(() => {
      // A new one is most likely about to get its claim, and is not worth a probe.
      if (Date.now() - fs.lstatSync(path).mtimeMs < MIN_ORPHAN_AGE_MS) return;
      if (isLocal(folder) && isClosed(folder, id, name)) fs.unlinkSync(path);
    });
  }
}

function isClosed(folder: string, id: string, name: string): boolean {
  try {
    // A pipe exists exactly as long as its server, whereas anyone can delete a socket's file.
    if (process.platform === 'win32') return connectFailsWith('ENOENT', id, socketPath(folder, id));
    // Linux also refuses a connection to a file that is not a socket.
    if (process.platform !== 'linux' || !fs.lstatSync(join(folder, name)).isSocket()) return false;
    return withAddress(folder, name, (path) => connectFailsWith('ECONNREFUSED', id, path));
  } catch {
    return false;
  }
}

function socketPath(folder: string, id: string): string {
  if (process.platform === 'win32') return `\\\\.\\pipe\\log-lock-${id}`;
  return process.platform === 'linux' ? join(folder, `${id}.socket`) : `/tmp/log-lock-${id}.socket`;
}

/** A socket's path has a length limit, so a deep folder is reached through `/proc/self/fd`. */
function withAddress<T>(folder: string, name: string, use: (address: string) => T): T {
  const path = join(folder, name);
  if (Buffer.byteLength(path) <= MAX_SOCKET_PATH_BYTES) return use(path);
  return withProcPath(folder, O_PATH, (shortcut) => use(join(shortcut, name)));
}

/** Not by its name, which another user could turn into a link meanwhile. */
function admitAll(socket: string): void {
  withProcPath(socket, O_PATH | fs.constants.O_NOFOLLOW, (path, descriptor) => {
    const stats = fs.fstatSync(descriptor);
    if (stats.isSocket() && stats.nlink === 1) fs.chmodSync(path, 0o666);
  });
}

function withProcPath<T>(
  path: string,
  flags: number,
  use: (procPath: string, descriptor: number) => T,
): T {
  const descriptor = fs.openSync(path, flags);
  try {
    return use(`/proc/self/fd/${descriptor}`, descriptor);
  } finally {
    closeQuietly(descriptor);
  }
}
