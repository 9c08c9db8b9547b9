/** What errors about the module's options start with. */
export const CALLER = 'LogModule';
