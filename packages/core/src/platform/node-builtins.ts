import type * as Fs from 'node:fs';
import type * as Path from 'node:path';
import type * as Util from 'node:util';

// Not `import`: that evaluates every lazy export of a built-in module, and loads streams and more.
// Modules that a plain log call does not need are loaded in the same way where they are used.
export const fs: typeof Fs = process.getBuiltinModule('node:fs');
export const path: typeof Path = process.getBuiltinModule('node:path');
export const util: typeof Util = process.getBuiltinModule('node:util');

/** Taken at load, so that fake timers in a user's tests cannot stall delivery. */
export const timers = { ...process.getBuiltinModule('node:timers') };

let spareArguments: number[] | undefined;

/**
 * Runs `action` now if 16 KiB of stack are free, and else in a microtask. Node.js counts a timer
 * in several steps, and a stack overflow between two of them keeps the process alive for good.
 */
export function withSpareStack(action: () => unknown): void {
  try {
    Reflect.apply(Math.abs, undefined, (spareArguments ??= new Array<number>(2048).fill(0)));
  } catch {
    return void Promise.resolve().then(action);
  }
  action();
}

/** Blocks this thread without spinning. */
export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

export function isTerminal(descriptor: number): boolean {
  try {
    // Loading `tty` loads streams and sockets too, so files and pipes are ruled out first.
    const stats = fs.fstatSync(descriptor);
    if (stats.isFile() || stats.isFIFO() || stats.isSocket()) return false;
    return process.getBuiltinModule('node:tty').isatty(descriptor);
  } catch {
    return false;
  }
}
