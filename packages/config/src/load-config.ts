import { log, type Format, type Logger, type SinkInput } from '@log/core';
import {
  aBoolean,
  aFunction,
  aLogger,
  anObject,
  checkOptions,
  invalid,
  rule,
  sourceOf,
} from '@log/core/internal';
import type { Rules } from '@log/core/internal';
import { searchFor } from './files/locate.js';
import { Loader } from './loader.js';
import { createConfigSchema } from './schema/config-schema.js';
import type { FactoryFunction } from './sinks/packages.js';

/**
 * Makes a sink or format of your own from its options in the file, which nothing has checked.
 * It returns a new one each time, or throws to refuse the configuration.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each function declares its own
export type Factory<Created> = (options: any, ...rest: any[]) => Created;

export interface LoadConfigOptions {
  /** Applies edits while the program runs, without keeping it alive. */
  watch?: boolean;
  /** Any logger of the tree to configure. Default: the default tree. */
  logger?: Logger;
  /**
   * More values for a sink's `type`. A bundled program, which cannot load packages, also gives the
   * built-in ones here: `{ rotatingFile }`.
   */
  sinkTypes?: Readonly<Record<string, Factory<SinkInput>>>;
  /** More values for a format's `type`. */
  formatTypes?: Readonly<Record<string, Factory<Format>>>;
}

export interface LoadedConfig {
  /** The files in force, of which the later wins. It is empty if none was found. */
  readonly files: readonly string[];
  /** Reads the files again. If they are wrong, it tells `onError`, changes nothing and returns false. */
  reload(): boolean;
  /** Ends the watch. The configuration stays in force. */
  close(): void;
}

const aFunctionTable = rule(
  'an object of functions',
  (table) => anObject.test(table) && Object.values(table as object).every(aFunction.test),
);

const RULES: Rules<LoadConfigOptions> = {
  watch: aBoolean,
  logger: aLogger,
  sinkTypes: aFunctionTable,
  formatTypes: aFunctionTable,
};

/**
 * Configures a tree from the file at `path`, else at `LOG_CONFIG`, else from `log.yaml` or
 * `log.json` in the working folder. A wrong file throws a ConfigError, and changes nothing.
 */
export function loadConfig(path?: string | URL, options?: LoadConfigOptions): LoadedConfig;
export function loadConfig(options: LoadConfigOptions): LoadedConfig;
export function loadConfig(
  first?: string | URL | LoadConfigOptions,
  second?: LoadConfigOptions,
): LoadedConfig {
  const isOptions = anObject.test(first) && !(first instanceof URL) && second === undefined;
  const [path, options = {}] = isOptions
    ? [undefined, first as LoadConfigOptions]
    : [first, second];
  if (!isPath(path)) throw invalid('loadConfig', 'path', 'the path of a file', path);
  checkOptions('loadConfig', options, RULES);

  const registered = { sink: tableOf(options.sinkTypes), format: tableOf(options.formatTypes) };
  const configSchema = createConfigSchema({
    sinks: [...registered.sink.keys()],
    formats: [...registered.format.keys()],
  });
  const { tree } = sourceOf(options.logger ?? log);
  const loader = new Loader(tree, searchFor(path), {
    configSchema,
    registered,
    folder: process.cwd(),
  });
  if (options.watch) loader.startWatching();
  return {
    get files() {
      return loader.files;
    },
    reload: () => loader.reload(),
    close: () => loader.stopWatching(),
  };
}

function isPath(path: unknown): path is string | URL | undefined {
  return path === undefined || path instanceof URL || (typeof path === 'string' && path !== '');
}

function tableOf(
  factories: Readonly<Record<string, FactoryFunction>> = {},
): Map<string, FactoryFunction> {
  return new Map(Object.entries(factories));
}
