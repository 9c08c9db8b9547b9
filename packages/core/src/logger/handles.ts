import type { LevelSpec } from '../levels/level-spec.js';
import type { Enabled, LevelSource } from '../levels/verbosity.js';
import type { Boundaries } from '../record/call-site.js';
import type { Entry } from '../record/entry.js';
import { NO_TREE, type TreeServices } from '../sinks/protocol.js';
import type { SinkInput } from '../sinks/sink.js';
import { HANDLE } from '../thread/keys.js';
import type { Logger } from './logger.js';
import type { AnyOptions } from './options.js';
import type { OptionSource } from './settings.js';

// All that any code outside `logger/` may do with a logger beyond its public methods, and so all
// that two copies of core know of each other's trees. A change here needs a new version in `keys.ts`.

/** Takes an entry in place of the sinks. It must not keep it. */
export type Divert = (entry: Entry) => void;

export interface LoggerHandle {
  /** The dotted name; empty on the root. */
  readonly category: string;
  readonly tree: TreeHandle;
  /** As the logger's own `log`, with the call site taken from outside `boundary`. Never throws. */
  log(level: string, args: unknown[], boundary: Boundaries, divert?: Divert): void;
  /** Offers the logger's sinks an entry that `log` has diverted. */
  offer(entry: Entry): void;
}

/** One sink as a tree uses it now. */
export interface SinkStatus {
  readonly sink: SinkInput;
  readonly name: string;
  readonly level: string | undefined;
  /** The value of the lowest level that it takes; `Infinity` while it is switched off. */
  readonly lowest: number;
}

/** A tree has one handle, so its identity stands for the tree. */
export interface TreeHandle extends TreeServices {
  readonly root: Logger;
  readonly isClosed: boolean;
  /** Whether the program has given it options or a sink. */
  readonly isConfigured: boolean;
  /** Replaces the options of one source. If one is wrong, it throws and nothing changes. */
  configure(caller: string, options: AnyOptions, source?: OptionSource): void;
  optionsOf(source: OptionSource): Readonly<AnyOptions>;
  /** A copy of what one source says of levels. */
  levelsFrom(source: LevelSource): LevelSpec;
  setLevels(source: LevelSource, spec: LevelSpec | undefined): void;
  /** As setting `level` on the category's logger, but a wrong spec throws. */
  changeLevel(category: string, text: string | undefined): void;
  /** The root, and every category that has a level or sinks of its own. */
  categories(): string[];
  enabledFor(category: string): Enabled;
  /** The sinks that the records of a category reach, or with no category those of any record. */
  sinks(category?: string): SinkStatus[];
  /**
   * Writes a `fatal` record to every sink that is not in `skipped`, and adds those to it. It writes
   * nothing if `fatal` is off in every category.
   */
  logToAllSinks(msg: string, fields: object, skipped: Set<SinkInput>): void;
}

/** The handle of a logger of any copy or version of core. */
export function handleOf(logger: Logger): LoggerHandle {
  return (logger as { [HANDLE]?: LoggerHandle })[HANDLE] ?? handleOfOtherVersion(logger);
}

export function treeOf(logger: Logger): TreeHandle {
  return handleOf(logger).tree;
}

/** Records go through the public methods. The tree's settings cannot be read or changed. */
function handleOfOtherVersion(logger: Logger): LoggerHandle {
  const refuse = (): never => {
    throw new TypeError('this needs a logger from the same version of @log/core');
  };
  const tree: TreeHandle = {
    ...NO_TREE,
    root: logger,
    isClosed: false,
    isConfigured: true,
    configure: refuse,
    optionsOf: refuse,
    levelsFrom: refuse,
    setLevels: refuse,
    changeLevel: refuse,
    categories: refuse,
    enabledFor: refuse,
    sinks: refuse,
    logToAllSinks: refuse,
  };
  return {
    category: '',
    tree,
    // A record that should be diverted is written at once, which is better than to lose it.
    log: (level, args) => logger.log(level, ...args),
    offer() {},
  };
}
