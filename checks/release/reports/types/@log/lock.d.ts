import { CompleteSink } from '@log/core';
import { SinkInput } from '@log/core';
interface FileLock {
  readonly path: string;
  readonly kind: 'kernel' | 'portable';
  readonly held: boolean;
  tryLock(): boolean;
  lock(): Promise<this>;
  lockSync(): this;
  unlock(): void;
  withLock<T>(work: () => T): Promise<Awaited<T>>;
  withLockSync<T>(work: () => T): T;
  holder(): LockHolder | undefined;
  close(): void;
  [Symbol.dispose](): void;
}
interface FileLockOptions {
  timeout?: number;
  shared?: boolean;
  kind?: 'kernel' | 'portable';
  keepOpen?: boolean;
}
interface LockHolder {
  pid: number;
  tid: number;
  hostname: string;
  since: number;
}
declare class LockTimeoutError extends Error {
  readonly name = 'LockTimeoutError';
  readonly code = 'ELOCKTIMEOUT';
  readonly path: string;
  readonly holder: LockHolder | undefined;
  constructor(path: string, timeout: number, holder: LockHolder | undefined);
}
declare function fileLock(path: string | URL, options?: FileLockOptions): FileLock;
declare function lockedSink(sink: SinkInput, lock: FileLock | string | URL): CompleteSink;
export { FileLock, FileLockOptions, LockHolder, LockTimeoutError, fileLock, lockedSink };
