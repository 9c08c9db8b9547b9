import { BoundedCache } from '../cache/bounded-cache.js';
import { LEVELS, type Level, type LevelInput, type LevelTable } from '../levels/level.js';
import { joinCategory } from '../levels/level-spec.js';
import { invalidOption } from '../options/check.js';
import type { Rule } from '../options/rule.js';
import * as is from '../options/rules.js';
import { stampedSite } from '../record/call-site.js';
import type { Boundary } from '../thread/stack.js';
import type { SinkInput } from '../sinks/sink.js';
import { cutString } from '../strings/cut.js';
import { HANDLE, IS_LOGGER } from '../thread/keys.js';
import { primitiveText } from '../values/shapes.js';
import { handleOf, type LoggerHandle } from './handles.js';
import type {
  BaseLogger,
  ChildOptions,
  GetLoggerOptions,
  Logger,
  LogMethod,
  SinkHandle,
} from './logger.js';
import { LoggerState } from './logger-state.js';
import { extendScope } from './scope.js';
import { createSinkHandle } from './sink-handle.js';
import { Tree, type TreeDefaults } from './tree.js';

/** Not a registered symbol: other copies of core get the handle, and never the state. */
const STATE: unique symbol = Symbol('state');

const MAX_NAME_LENGTH = 1024;
const MAX_CACHED_LOGGERS = 4096;
const aTagList = is.arrayOf(is.string);

/** The loggers that each tree has handed out by name. They hold no state, so they may be dropped. */
const namedLoggers = new WeakMap<Tree, Map<string, Logger>>();

class TreeLogger implements BaseLogger {
  declare readonly [STATE]: LoggerState;
  declare readonly trace: LogMethod;
  declare readonly debug: LogMethod;
  declare readonly info: LogMethod;
  declare readonly notice: LogMethod;
  declare readonly warn: LogMethod;
  declare readonly error: LogMethod;
  declare readonly fatal: LogMethod;

  constructor(state: LoggerState) {
    this[STATE] = state;
    this.trace = levelMethod(state, LEVELS.trace);
    this.debug = levelMethod(state, LEVELS.debug);
    this.info = levelMethod(state, LEVELS.info);
    this.notice = levelMethod(state, LEVELS.notice);
    this.warn = levelMethod(state, LEVELS.warn);
    this.error = levelMethod(state, LEVELS.error);
    this.fatal = levelMethod(state, LEVELS.fatal);
  }

  get [IS_LOGGER](): true {
    return true;
  }

  get [HANDLE](): LoggerHandle {
    const state = this[STATE];
    return {
      category: state.category,
      tree: state.tree.handle,
      log: (level, args, boundary, divert) => state.writeAt(level, args, boundary, divert),
      offer: (entry) => state.offer(entry),
    };
  }

  silent(): void {}

  get level(): string {
    return this[STATE].threshold;
  }

  set level(level: LevelInput | undefined) {
    this[STATE].setLevel(level);
  }

  log(level: LevelInput, ...args: unknown[]): void {
    this[STATE].writeAt(level, args, METHODS.log);
  }

  isLevelEnabled(level: LevelInput): boolean {
    const state = this[STATE];
    return state.isOn(state.tree.levels.find(level)?.bit ?? 0);
  }

  writeLog(...args: unknown[]): void {
    writeCheckpoint(this, args, METHODS.writeLog);
  }

  child(fields?: object, options?: ChildOptions): Logger {
    const state = this[STATE];
    if (!options) return new TreeLogger(state.child(extendScope(state.scope, fields)));
    // Children are made while the program runs, so a wrong option is reported and left out.
    const tags = accepted(state, 'tags', options.tags, aTagList);
    const serializers = accepted(state, 'serializers', options.serializers, is.object);
    const scope = extendScope(state.scope, fields, tags, serializers);
    return new TreeLogger(state.child(scope, options.level));
  }

  getLogger(name: string, options?: GetLoggerOptions): Logger {
    const state = this[STATE];
    const { tree, scope, parent } = state;
    const own = accepted(state, 'name', name, is.string) ?? '';
    const category = cutString(joinCategory(state.category, own), MAX_NAME_LENGTH, Infinity);
    const isLibrary = options?.library ?? state.isLibrary;
    if (category === state.category && isLibrary === state.isLibrary) return this;
    if (parent) return new TreeLogger(new LoggerState(tree, category, isLibrary, scope, state));

    const cache = namedLoggers.get(tree) ?? new BoundedCache<string, Logger>(MAX_CACHED_LOGGERS);
    const key = `${Number(isLibrary)}${category}`;
    let logger = cache.get(key);
    if (logger === undefined) {
      logger = new TreeLogger(new LoggerState(tree, category, isLibrary));
      namedLoggers.set(tree, cache.set(key, logger));
    }
    return logger;
  }

  addSink(sink: SinkInput): SinkHandle {
    const state = this[STATE];
    state.hasOwnSinks = state.parent !== undefined;
    const attached = state.tree.addSink(sink, state.hasOwnSinks ? state : state.category);
    return createSinkHandle(state.tree, attached);
  }

  flush(): Promise<void> {
    return this[STATE].tree.router.flush();
  }

  close(): Promise<void> {
    const { tree, category, parent, isLibrary } = this[STATE];
    return category === '' && parent === undefined && !isLibrary ? tree.close() : this.flush();
  }
}

const METHODS = TreeLogger.prototype as Record<'log' | 'writeLog', Boundary>;

/** The root of a new tree. */
export function createRoot(defaults: TreeDefaults): Logger {
  const tree = new Tree({ ...defaults, root: () => root, onLevels: defineCustomMethods });
  const root: Logger = new TreeLogger(new LoggerState(tree, ''));
  return root;
}

/** What `writeLog` does. `args` may start with a stamp. */
export function writeCheckpoint(logger: Logger, args: unknown[], boundary: Boundary): void {
  if (!logger.isLevelEnabled('info')) return;
  const stamp = stampedSite(args[0]) ? args.slice(0, 1) : [];
  const [fn, at, ...values] = args.slice(stamp.length);
  const words = [fn, at].filter((word) => word !== undefined && typeof word !== 'object');
  const message = words.map(primitiveText).join(': ');
  handleOf(logger).log('info', [...stamp, { fn, at, values }, message], boundary);
}

function levelMethod(state: LoggerState, level: Level): LogMethod {
  const { bit } = level;
  return function method(...args) {
    if (state.isOn(bit)) state.write(level, args, method);
  };
}

/** Getters on the prototype reach the loggers that exist already, and cost the others nothing. */
function defineCustomMethods({ custom }: LevelTable): void {
  for (const { name } of custom) {
    Object.defineProperty(TreeLogger.prototype, name, {
      configurable: true,
      get(this: TreeLogger): LogMethod | undefined {
        const state = this[STATE];
        if (!state.tree.levels.custom.some((level) => level.name === name)) return undefined;
        const method: LogMethod = (...args) => state.writeAt(name, args, method);
        Reflect.defineProperty(this, name, { value: method, configurable: true, writable: true });
        return method;
      },
    });
  }
}

function accepted<Value>(
  state: LoggerState,
  name: string,
  value: Value,
  { test, accepts }: Rule,
): Value | undefined {
  if (value === undefined || test(value)) return value;
  state.tree.report(invalidOption('logger', name, accepts, value));
  return undefined;
}
