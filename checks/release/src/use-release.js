// With `--import` and the query `?from=FOLDER`, has a program import the `@log` packages from there.

import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';

const parentURL = pathToFileURL(`${new URL(import.meta.url).searchParams.get('from')}/`).href;

// Node.js loads this file again, on the thread that runs the hooks.
if (isMainThread) register(import.meta.url);

export function resolve(specifier, context, next) {
  return next(specifier, specifier.startsWith('@log/') ? { ...context, parentURL } : context);
}
