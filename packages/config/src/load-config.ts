import { log, type Format, type Logger, type SinkInput } from '@log/core';
import { checkOptions, invalidOption, is, type Rules } from '@log/core/extend';
import { treeOf } from '@log/core/internal';
import { searchFor } from './files/locate.js';
import { Loader } from './loader.js';
import { createConfigSchema } from './schema/config-schema.js';
import type { FactoryFunction } from './sinks/packages.js';

/**
 * Creates a custom sink or format from its options in the file, which have not been validated. It
 * must return a new one on each call. If it throws, the configuration is rejected.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each function declares its own
export type Factory<Created> = (options: any, ...rest: any[]) => Created;

/** The options of `loadConfig`. */
export interface LoadConfigOptions {
  /**
   * Applies edits to the files while the program runs. Watching does not keep the process alive.
   * Default: `false`.
   */
  watch?: boolean;
  /** Any logger of the tree to configure. Default: the default tree. */
  logger?: Logger;
  /**
   * Functions that create custom sinks, by the `type` that the file uses. A bundled program cannot
   * load packages, so it also passes the built-in ones here: `{ rotatingFile }`.
   */
  sinkTypes?: Readonly<Record<string, Factory<SinkInput>>>;
  /** Functions that create custom formats, by the `type` that the file uses. */
  formatTypes?: Readonly<Record<string, Factory<Format>>>;
}

/** The result of `loadConfig`. */
export interface LoadedConfig {
  /** The files in force. Later files override earlier ones. It is empty if no file was found. */
  readonly files: readonly string[];
  /**
   * Reads the files again, and returns whether they were applied. If they are invalid, nothing
   * changes and the error goes to the logger's `onError`.
   */
  reload(): boolean;
  /** Stops watching the files. The configuration stays in force. */
  close(): void;
}

const aFunctionTable = is.custom(
  'an object of functions',
  (table) => is.object.test(table) && Object.values(table as object).every(is.func.test),
);

const RULES: Rules<LoadConfigOptions> = {
  watch: is.boolean,
  logger: is.logger,
  sinkTypes: aFunctionTable,
  formatTypes: aFunctionTable,
};

/**
 * Configures a tree of loggers from a YAML or JSON file. Without `path`, it reads the file that
 * `LOG_CONFIG` names, or else `log.yaml`, `log.yml` or `log.json` in the working folder. An invalid
 * file throws a `ConfigError` and changes nothing.
 *
 * @example
 * ```ts
 * import { loadConfig } from '@log/config';
 *
 * const config = loadConfig('log.yaml');
 * process.on('SIGHUP', () => config.reload());
 * ```
 */
export function loadConfig(path?: string | URL, options?: LoadConfigOptions): LoadedConfig;
/**
 * Configures a tree of loggers from the file that `LOG_CONFIG` names, or else from `log.yaml`,
 * `log.yml` or `log.json` in the working folder.
 *
 * @example
 * ```ts
 * import { loadConfig } from '@log/config';
 *
 * loadConfig({ watch: true });
 * ```
 */
export function loadConfig(options: LoadConfigOptions): LoadedConfig;
export function loadConfig(
  first?: string | URL | LoadConfigOptions,
  second?: LoadConfigOptions,
): LoadedConfig {
  const isOptions = is.object.test(first) && !(first instanceof URL) && second === undefined;
  const [path, options = {}] = isOptions
    ? [undefined, first as LoadConfigOptions]
    : [first, second];
  if (!isPath(path)) throw invalidOption('loadConfig', 'path', 'the path of a file', path);
  checkOptions('loadConfig', options, RULES);

  const registered = { sink: tableOf(options.sinkTypes), format: tableOf(options.formatTypes) };
  const configSchema = createConfigSchema({
    sinks: [...registered.sink.keys()],
    formats: [...registered.format.keys()],
  });
  const tree = treeOf(options.logger ?? log);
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
