import { LevelInput } from '@log/core';
import { WebpackPluginInstance } from 'webpack';
declare function logPlugin(options?: Options): WebpackPluginInstance;
interface Options {
  minLevel?: LevelInput | Readonly<Record<string, LevelInput>>;
  callSite?: boolean;
  loggers?: readonly string[];
  levels?: Readonly<Record<string, number>>;
  include?: string | readonly string[];
  exclude?: string | readonly string[];
  root?: string;
}
export { logPlugin as default };
