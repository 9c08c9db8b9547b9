import { debug, type ErrorDetails } from '../errors/diagnostics.js';
import { LEVELS, type LevelTable } from '../levels/level.js';
import { formatLevelSpec, parseLevelSpec, type LevelSpec } from '../levels/level-spec.js';
import { NOTHING_ENABLED, Verbosity, type Enabled, type LevelSource } from '../levels/verbosity.js';
import { platform } from '../platform/index.js';
import { Entry } from '../record/entry.js';
import { createNote, SYSTEM_REPORT } from '../record/note.js';
import type { NameTest } from '../redaction/secret-names.js';
import type { AttachedSink } from '../sinks/attached-sink.js';
import { checkSink } from '../sinks/check-sink.js';
import { describeDurability } from '../sinks/protocol.js';
import type { SinkInput } from '../sinks/sink.js';
import { shared } from '../thread/shared-state.js';
import { ErrorReporter } from './error-reporter.js';
import type { TreeHandle } from './handles.js';
import type { Logger } from './logger.js';
import { checkLoggerOptions, type AnyOptions } from './options.js';
import { Router, type Place } from './router.js';
import { applyScope, EMPTY_SCOPE } from './scope.js';
import { resolveSettings, type OptionSource, type Settings } from './settings.js';

/** What a tree gets from the runtime that it is in. */
export interface TreeDefaults {
  /** The sink of a tree that was given none. */
  readonly createSink: () => SinkInput;
  readonly createSystemReport: (isSecret: NameTest) => object;
  readonly onFirstUse?: (tree: TreeHandle) => void;
}

interface TreeHooks extends TreeDefaults {
  readonly root: () => Logger;
  /** Hears of each new table of levels, to give the custom ones their methods. */
  readonly onLevels: (levels: LevelTable) => void;
}

/** All that the loggers of one tree have in common. It does nothing until it is first used. */
export class Tree {
  readonly handle: TreeHandle = createHandle(this);
  readonly router: Router;
  readonly verbosity: Verbosity = new Verbosity();
  isClosed = false;
  /** Whether the program has given it options or a sink. */
  isConfigured = false;
  private options: Record<OptionSource, AnyOptions> = { code: {}, file: {} };
  private current: Settings | undefined;
  private readonly reporter = new ErrorReporter();
  private readonly sinksWithReport = new WeakSet<SinkInput>();

  constructor(readonly hooks: TreeHooks) {
    this.router = new Router(this.handle, hooks.createSink);
  }

  get settings(): Settings {
    return this.current ?? this.apply(resolveSettings('configure', {}, {}));
  }

  get levels(): LevelTable {
    return this.settings.levels;
  }

  optionsOf(source: OptionSource): Readonly<AnyOptions> {
    return this.options[source];
  }

  /** Replaces the options of one source. If one is wrong, it throws and nothing changes. */
  configure(caller: string, options: AnyOptions, source: OptionSource = 'code'): void {
    checkLoggerOptions(caller, options);
    const next = { ...this.options, [source]: { ...options } };
    const settings = resolveSettings(caller, next.code, next.file);
    this.options = next;
    this.isConfigured = true;
    this.apply(settings);
  }

  /** Replaces what one source says of levels. */
  setLevels(source: LevelSource, spec: LevelSpec | undefined): void {
    this.verbosity.set(source, spec);
    shared.revision++;
    if (spec?.size) debug(`levels from ${source}: ${formatLevelSpec(spec)}`);
  }

  /**
   * Makes a live change from a spec that is relative to `category`, and throws if that is wrong.
   * `undefined` undoes the live changes of the category.
   */
  changeLevel(category: string, text: string | undefined): void {
    const live = this.verbosity.get('live');
    if (text === undefined) live.delete(category);
    for (const [name, rule] of parseLevelSpec(text ?? '', this.levels, 'level', category)) {
      // A switch alone, such as `~debug`, builds on the earlier change.
      const earlier = rule.threshold === undefined ? live.get(name) : undefined;
      const switches = new Map([...(earlier?.switches ?? []), ...rule.switches]);
      live.set(name, { threshold: rule.threshold ?? earlier?.threshold, switches });
    }
    this.setLevels('live', live);
  }

  enabledFor(category: string, isLibrary = false): Enabled {
    const { levels } = this.settings;
    const { verbosity } = this;
    const isWanted =
      !isLibrary ||
      this.isConfigured ||
      verbosity.get('environment').size > 0 ||
      verbosity.mentions(category);
    return isWanted ? verbosity.resolve(category, levels) : NOTHING_ENABLED;
  }

  addSink(sink: SinkInput, place: Place): AttachedSink {
    checkSink('addSink', 'sink', sink, this.levels);
    const attached = this.router.add(sink, place);
    this.isConfigured = true;
    this.isClosed = false;
    shared.revision++;
    this.writeSystemReport([attached]);
    return attached;
  }

  close(): Promise<void> {
    // An unused tree must not start afresh at the next call.
    void this.settings;
    this.isClosed = true;
    shared.revision++;
    return this.router.close();
  }

  /** Tells `onError`. What goes wrong meanwhile, as when that handler logs, goes to stderr. */
  report(error: unknown, details: ErrorDetails = {}): void {
    this.reporter.report(this.current?.onError, error, details);
  }

  systemReport(): Entry | undefined {
    const { systemReport, policy } = this.settings;
    if (!systemReport) return undefined;
    try {
      const system = this.hooks.createSystemReport(policy.redactor.isSecret);
      const sinks = this.router.inUse().flatMap(({ input }) => describeDurability(input));
      const fields = { system: sinks.length > 0 ? { ...system, sinks } : system };
      return createNote(policy, 'info', SYSTEM_REPORT, fields);
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }

  /** As in `TreeHandle`. */
  logToAllSinks(msg: string, fields: object, skipped: Set<SinkInput>): void {
    const { fatal } = LEVELS;
    const { policy, bindings } = this.settings;
    const isOff = (category: string): boolean => (this.enabledFor(category).mask & fatal.bit) === 0;
    if (!shared.enabled || this.verbosity.categories().every(isOff)) return;
    const entry = new Entry(fatal.name, fatal.value, '', policy);
    entry.msg = msg;
    entry.fields = fields;
    applyScope(entry, EMPTY_SCOPE, bindings);
    for (const attached of this.router.inUse()) {
      if (!skipped.has(attached.input)) attached.offer(entry);
      skipped.add(attached.input);
    }
  }

  private apply(settings: Settings): Settings {
    const isFirstUse = this.current === undefined;
    this.current = settings;
    this.isClosed = false;
    this.hooks.onLevels(settings.levels);
    this.setLevels('code', settings.specs.code);
    this.setLevels('file', settings.specs.file);
    this.setLevels('environment', settings.env ? this.readEnvironment() : undefined);
    this.router.configure(settings.routes, settings.sinks);
    // A sink may have logged while it was being attached or closed.
    shared.revision++;
    this.writeSystemReport(this.router.inUse());
    if (isFirstUse) this.hooks.onFirstUse?.(this.handle);
    return settings;
  }

  private readEnvironment(): LevelSpec | undefined {
    try {
      return parseLevelSpec(platform.env('LOG_LEVEL') ?? '', this.levels, 'LOG_LEVEL is ignored');
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }

  private writeSystemReport(sinks: readonly AttachedSink[]): void {
    const due = sinks.filter(({ input }) => !this.sinksWithReport.has(input));
    const report = due.length > 0 && shared.enabled ? this.systemReport() : undefined;
    if (report === undefined) return;
    for (const attached of due) {
      this.sinksWithReport.add(attached.input);
      attached.offerAtAnyLevel(report);
    }
  }
}

function createHandle(tree: Tree): TreeHandle {
  return {
    get root() {
      return tree.hooks.root();
    },
    get isClosed() {
      return tree.isClosed;
    },
    get isConfigured() {
      return tree.isConfigured;
    },
    get policy() {
      return tree.settings.policy;
    },
    get levels() {
      return tree.levels;
    },

    report: (error, details) => tree.report(error, details),
    systemReport: () => tree.systemReport(),
    configure: (caller, options, source) => tree.configure(caller, options, source),
    optionsOf: (source) => tree.optionsOf(source),
    levelsFrom: (source) => tree.verbosity.get(source),
    setLevels: (source, spec) => tree.setLevels(source, spec),
    changeLevel: (category, text) => tree.changeLevel(category, text),
    categories: () => [...new Set([...tree.verbosity.categories(), ...tree.router.categories()])],
    enabledFor: (category) => tree.enabledFor(category),
    sinks: (category) =>
      (category === undefined ? tree.router.inUse() : tree.router.sinksOf(category)).map(
        ({ input, name, level, lowest }) => ({ sink: input, name, level, lowest }),
      ),
    logToAllSinks: (msg, fields, skipped) => tree.logToAllSinks(msg, fields, skipped),
  };
}
