// What logctl needs. It is outside the compatibility promise: any release may change it.

export { comparePositions, parseArchiveName, type ArchiveName } from './log-files/archive-names.js';
export { followLink, logNameOfStateFolder, statePath } from './log-files/paths.js';
export { lockOfLog } from './log-files/state-folder.js';
