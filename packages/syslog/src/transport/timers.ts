/** Taken at load, so that fake timers in a user's tests cannot stall delivery. */
export const timers = { ...process.getBuiltinModule('node:timers') };
