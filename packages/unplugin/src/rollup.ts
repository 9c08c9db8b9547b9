import type { Plugin } from 'rollup';
import type { Options } from './options/options.js';
import { createPlugin } from './plugin.js';

/** Strips, guards and stamps `@log` calls in a Rollup build. */
export default function logPlugin(options: Options = {}): Plugin {
  return createPlugin(options).rollup();
}
