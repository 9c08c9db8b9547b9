// Shared with @log/rotate, and outside the compatibility promise.
export { LOG_CALL_TIMEOUT, BestEffortLock } from './best-effort-lock.js';
export { formatHolder, holderStatus } from './holder.js';
export { coalescedMicrotask } from './microtask.js';
export { lockStatus, stateLock, type StateLock } from './state-lock.js';
export { isMissing, succeeds, unlessMissing } from './system/errors.js';
export { fileSystemOf } from './system/file-system.js';
export { loadNative, type Mapping } from './system/native.js';
