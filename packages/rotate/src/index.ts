export { listLogFiles } from './log-files/list.js';
export type { FixedLengthColumns } from './fixed-length/columns.js';
export { fixedLengthFile } from './fixed-length/fixed-length-file.js';
export type { FixedLengthFileOptions } from './fixed-length/options.js';
export {
  fixedLengthReader,
  isFixedLengthFile,
  type FixedLengthReader,
  type FixedLengthRecord,
} from './fixed-length/reader.js';
export { readJournals, type JournalContents } from './journal/read-journals.js';
export type { Recovery } from './shared-log/recovery.js';
export type { KeepOptions, RotatingFileOptions, RotationEvent } from './options/options.js';
export { recover, type RecoverOptions } from './recover.js';
export { rotatingFile, type RotatingFileSink } from './rotating-file.js';
