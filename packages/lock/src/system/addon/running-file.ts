import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';

// It runs in a context of its own, because the program's `Error` may be frozen or customised.
const LIST_FILES_ON_STACK = `
  Error.stackTraceLimit = 10;
  Error.prepareStackTrace = (_, sites) => sites.map((site) => site.getFileName());
  new Error().stack`;

/**
 * The file from which this code runs: the package's own, or the bundle that holds it. It is read
 * from the stack, because bundlers drop a module's URL or replace it with the build machine's path.
 */
export function runningFile(): string | undefined {
  const stack: unknown = process.getBuiltinModule('node:vm').runInNewContext(LIST_FILES_ON_STACK);
  const names: unknown[] = Array.isArray(stack) ? stack : [];
  // A bundle for development runs each module through `eval`, which leaves no file on the stack.
  const main = (process as { mainModule?: NodeJS.Module }).mainModule?.filename;
  // Code from `node --eval` or stdin is named as if it were a file in the working directory.
  return [...names, main].map(toPath).find((path) => isAbsolute(path) && existsSync(path));
}

function toPath(name: unknown): string {
  if (typeof name !== 'string') return '';
  return name.startsWith('file:') ? fileURLToPath(name) : name;
}
