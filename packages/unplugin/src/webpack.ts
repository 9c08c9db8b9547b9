import type { WebpackPluginInstance } from 'webpack';
import type { Options } from './options/options.js';
import { createPlugin } from './plugin.js';

/**
 * Creates the webpack plugin. It removes the log calls below `minLevel`. The other calls get their
 * file, line and function, and evaluate their arguments only when their level is enabled. An
 * invalid option throws.
 *
 * @example
 * ```ts
 * import logPlugin from '@log/unplugin/webpack';
 * import type { Configuration } from 'webpack';
 *
 * export default {
 *   entry: './src/main.js',
 *   target: 'node',
 *   plugins: [logPlugin({ minLevel: 'info' })],
 * } satisfies Configuration;
 * ```
 */
export default function logPlugin(options: Options = {}): WebpackPluginInstance {
  return createPlugin(options).webpack();
}
