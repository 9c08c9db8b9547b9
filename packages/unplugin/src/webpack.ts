import type { WebpackPluginInstance } from 'webpack';
import type { Options } from './options/options.js';
import { createPlugin } from './plugin.js';

/** Strips, guards and stamps `@log` calls in a webpack build. */
export default function logPlugin(options: Options = {}): WebpackPluginInstance {
  return createPlugin(options).webpack();
}
