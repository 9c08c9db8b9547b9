import type { Plugin } from 'esbuild';
import type { Options } from './options/options.js';
import { createPlugin } from './plugin.js';

/**
 * Creates the esbuild plugin. It removes the log calls below `minLevel`. The other calls get their
 * file, line and function, and evaluate their arguments only when their level is enabled. An
 * invalid option throws.
 *
 * @example
 * ```ts
 * import logPlugin from '@log/unplugin/esbuild';
 * import { build } from 'esbuild';
 *
 * await build({
 *   entryPoints: ['src/main.ts'],
 *   outdir: 'dist',
 *   bundle: true,
 *   platform: 'node',
 *   plugins: [logPlugin({ minLevel: 'info' })],
 * });
 * ```
 */
export default function logPlugin(options: Options = {}): Plugin {
  return createPlugin(options).esbuild();
}
