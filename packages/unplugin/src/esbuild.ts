import type { Plugin } from 'esbuild';
import type { Options } from './options/options.js';
import { createPlugin } from './plugin.js';

/** Strips, guards and stamps `@log` calls in an esbuild build. */
export default function logPlugin(options: Options = {}): Plugin {
  return createPlugin(options).esbuild();
}
