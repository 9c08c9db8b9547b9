export { LockTimeoutError } from './errors.js';
export { fileLock } from './file-lock.js';
export type { FileLock, FileLockOptions } from './interface.js';
export type { LockHolder } from './holder.js';
export { lockedSink } from './locked-sink.js';
