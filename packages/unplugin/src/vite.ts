import type { Plugin } from 'vite';
import type { Options } from './options/options.js';
import { createPlugin } from './plugin.js';

/**
 * Creates the Vite plugin. It removes the log calls below `minLevel`. The other calls get their
 * file, line and function, and evaluate their arguments only when their level is enabled. An
 * invalid option throws.
 *
 * @example
 * ```ts
 * import logPlugin from '@log/unplugin/vite';
 * import { defineConfig } from 'vite';
 *
 * export default defineConfig({
 *   plugins: [logPlugin({ minLevel: { '**': 'info', 'src/db/**': 'debug' } })],
 * });
 * ```
 */
export default function logPlugin(options: Options = {}): Plugin {
  return createPlugin(options).vite();
}
