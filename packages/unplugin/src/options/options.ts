import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { LevelInput } from '@log/core';
import { checkOptions, is } from '@log/core/extend';
import { LevelTable, show } from '@log/core/internal';
import picomatch from 'picomatch';

/** The options of the plugin. They are the same for every bundler. */
export interface Options {
  /**
   * Removes the calls below this level, with their arguments. `'silent'` removes all calls. An
   * object maps file globs to levels, and the last glob that matches wins. Default: no call is
   * removed.
   */
  minLevel?: LevelInput | Readonly<Record<string, LevelInput>>;
  /** Adds `src`, with the file, line and function, to the calls that remain. Default: `true`. */
  callSite?: boolean;
  /**
   * Expressions to treat as loggers although the plugin cannot trace them to `@log`, such as
   * `'req.log'` or `'loggerFor()'`.
   */
  loggers?: readonly string[];
  /** The program's custom levels, as given to `configure`: `{ audit: 45 }`. */
  levels?: Readonly<Record<string, number>>;
  /** Globs of the files to change. Default: every JavaScript and TypeScript file. */
  include?: string | readonly string[];
  /**
   * Globs of the files to leave unchanged. They replace the default, which is everything in
   * `node_modules`.
   */
  exclude?: string | readonly string[];
  /** The folder that globs and `src.file` are relative to. Default: the bundler's root folder. */
  root?: string;
}

const CALLER = '@log/unplugin';
const WORD = String.raw`[\p{ID_Continue}$]+(\(\))?`;
const EXPRESSION = new RegExp(String.raw`^${WORD}(\.#?${WORD})*$`, 'u');
const aGlob = is.custom('a glob', (value) => typeof value === 'string' && /^[^!]/.test(value));

const RULES = {
  minLevel: is.either(
    is.custom('a level', is.string.test),
    is.custom('a level for each glob', is.object.test),
  ),
  callSite: is.boolean,
  loggers: is.arrayOf(
    is.custom(
      'an expression such as "req.log" or "loggerFor()"',
      (value) => typeof value === 'string' && EXPRESSION.test(value),
    ),
  ),
  levels: is.object,
  include: is.either(aGlob, is.arrayOf(aGlob)),
  exclude: is.either(aGlob, is.arrayOf(aGlob)),
  root: is.string,
};

/** The validated options. The constructor throws for an invalid one. */
export class Settings {
  readonly callSite: boolean;
  readonly loggers: ReadonlySet<string>;
  readonly levels: LevelTable;
  /** The bundler's root folder. The hook for each bundler sets it once it is known. */
  bundlerRoot = process.cwd();
  private readonly root: string | undefined;
  private readonly include: Matcher;
  private readonly exclude: Matcher;
  private readonly minLevels: { matches: Matcher; value: number }[];

  constructor(options: Options) {
    checkOptions(CALLER, options, RULES);
    const { minLevel = {}, include = '**', exclude = '**/node_modules/**' } = options;
    this.callSite = options.callSite ?? true;
    this.loggers = new Set(options.loggers);
    this.levels = new LevelTable(options.levels, CALLER);
    this.root = options.root === undefined ? undefined : resolve(options.root);
    this.include = this.matcher([include].flat());
    this.exclude = this.matcher([exclude].flat());
    const byGlob = typeof minLevel === 'string' ? { '**': minLevel } : minLevel;
    this.minLevels = Object.entries(byGlob).map(([glob, level]) => {
      const option = byGlob === minLevel ? `"minLevel" for ${show(glob)}` : '"minLevel"';
      if (!aGlob.test(glob)) throw new TypeError(`${CALLER}: ${option}: that is not a glob`);
      const { value } = this.levels.require(level, `${CALLER}: ${option}`);
      return { matches: this.matcher([glob]), value };
    });
  }

  covers(file: string): boolean {
    return this.include(file) && !this.exclude(file);
  }

  /** The value of the lowest level whose calls stay in `file`. */
  minLevelOf(file: string): number {
    return this.minLevels.findLast(({ matches }) => matches(file))?.value ?? 0;
  }

  /** `file` from the project's root, with forward slashes on every platform. */
  relativePath(file: string): string {
    return isAbsolute(file) ? slashed(relative(this.root ?? this.bundlerRoot, file)) : file;
  }

  private matcher(globs: string[]): Matcher {
    const matchers = globs.map((glob): Matcher => {
      const matches = picomatch(glob, { dot: true });
      if (isAbsolute(glob)) return (file) => matches(slashed(file));
      // A leading `**` also reaches the files outside the root, such as a workspace's packages.
      const outside = glob.startsWith('**') ? /^(\.\.\/)+/ : '';
      return (file) => matches(this.relativePath(file).replace(outside, ''));
    });
    return (file) => matchers.some((matches) => matches(file));
  }
}

type Matcher = (file: string) => boolean;

function slashed(path: string): string {
  return path.replaceAll(sep, '/');
}
