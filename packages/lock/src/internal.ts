// Shared with @log/rotate, and outside the compatibility promise.
export { isHolderRunning, formatHolder } from './holder.js';
export { LOG_CALL_TIMEOUT, BestEffortLock } from './best-effort-lock.js';
export { unlessMissing } from './system/errors.js';
export { overwritesInPlace } from './system/file-system.js';
export { loadLibc } from './system/libc.js';
