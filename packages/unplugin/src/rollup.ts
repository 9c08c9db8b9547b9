import type { Plugin } from 'rollup';
import type { Options } from './options/options.js';
import { createPlugin } from './plugin.js';

/**
 * Creates the Rollup plugin. It removes the log calls below `minLevel`. The other calls get their
 * file, line and function, and evaluate their arguments only when their level is enabled. An
 * invalid option throws.
 *
 * @example
 * ```ts
 * import logPlugin from '@log/unplugin/rollup';
 * import { defineConfig } from 'rollup';
 *
 * export default defineConfig({
 *   input: 'src/main.js',
 *   output: { dir: 'dist' },
 *   plugins: [logPlugin({ minLevel: 'info' })],
 * });
 * ```
 */
export default function logPlugin(options: Options = {}): Plugin {
  return createPlugin(options).rollup();
}
