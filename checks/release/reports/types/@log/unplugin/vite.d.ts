import { LevelInput } from '@log/core';
import { Plugin } from 'vite';
declare function logPlugin(options?: Options): Plugin;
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
