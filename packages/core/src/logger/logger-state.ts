import { LEVELS, type Level } from '../levels/level.js';
import { parseLevelSpec, type LevelRule } from '../levels/level-spec.js';
import { applyRule, NOTHING_ENABLED, type Enabled } from '../levels/verbosity.js';
import { show } from '../options/check.js';
import { readArguments } from '../record/arguments.js';
import { captureCallSite, type Boundaries } from '../record/call-site.js';
import { Entry } from '../record/entry.js';
import { passes, type AttachedSink } from '../sinks/attached-sink.js';
import { currentDepth, nesting, runAsLogCall } from '../thread/nesting.js';
import { shared } from '../thread/shared-state.js';
import type { Divert } from './handles.js';
import { distinct } from './router.js';
import { applyScope, EMPTY_SCOPE, type Scope } from './scope.js';
import type { Settings } from './settings.js';
import type { Tree } from './tree.js';

/** How many log calls may be under way at once. It ends the loop of a sink or getter that logs. */
const MAX_NESTING = 4;

/** What follows from the tree's settings for one logger, as of one revision. */
interface Resolved {
  readonly settings: Settings;
  readonly enabled: Enabled;
  readonly sinks: readonly AttachedSink[];
  /** The lowest level value that any sink takes. */
  readonly lowest: number;
}

/** The state behind one logger, and the way of a record from the call to the sinks. */
export class LoggerState {
  /** Whether `addSink` was called on this very child. */
  hasOwnSinks = false;
  private revision = -1;
  private mask = 0;
  private resolved: Resolved | undefined = undefined;
  /** A child's own level. That of a category is kept in the tree. */
  private rule: LevelRule | undefined = undefined;

  /** Only a child has a `parent`. */
  constructor(
    readonly tree: Tree,
    readonly category: string,
    readonly isLibrary = false,
    readonly scope: Scope = EMPTY_SCOPE,
    readonly parent: LoggerState | undefined = undefined,
  ) {}

  /** The whole cost of a disabled call. */
  isOn(bit: number): boolean {
    if (this.revision !== shared.revision) this.refresh();
    return (this.mask & bit) !== 0;
  }

  get threshold(): string {
    return this.current().enabled.threshold;
  }

  /** Starts from this logger's state, so that making a child costs no look-up. */
  child(scope: Scope, level?: string): LoggerState {
    const child = new LoggerState(this.tree, this.category, this.isLibrary, scope, this);
    if (level) child.rule = this.parseRule(level);
    const resolved = this.current();
    const enabled = applyRule(resolved.enabled, child.rule, resolved.settings.levels);
    child.adopt(enabled === resolved.enabled ? resolved : { ...resolved, enabled });
    return child;
  }

  setLevel(level: string | undefined): void {
    const text = level === '' || level === null ? undefined : level;
    if (this.parent !== undefined) {
      this.rule = text === undefined ? undefined : (this.parseRule(text) ?? this.rule);
      shared.revision++;
      return;
    }
    try {
      this.tree.changeLevel(this.category, text);
    } catch (error) {
      this.tree.report(error);
    }
  }

  /** Logs at a level given by name. A name that is unknown must not cost the record. */
  writeAt(name: string, args: unknown[], boundary: Boundaries, divert?: Divert): void {
    let level = this.tree.levels.find(name);
    if (level === undefined) {
      this.tree.report(new TypeError(`log: unknown level ${show(name)}; logging at info`));
      level = LEVELS.info;
    }
    if (this.isOn(level.bit)) this.write(level, args, boundary, divert);
  }

  /**
   * Makes a record and offers it to the sinks, or hands it to `divert` in their place.
   * The caller has checked the level. Never throws.
   */
  write(level: Level, args: unknown[], boundary: Boundaries, divert?: Divert): void {
    try {
      const resolved = this.current();
      if (level.value < resolved.lowest && divert === undefined) return;
      const depth = currentDepth();
      this.deliver(resolved, depth, level, args, boundary, divert);
    } catch {
      // The caller had almost no stack left.
    }
  }

  /** Offers the sinks a record that `write` has diverted. */
  offer(entry: Entry): void {
    runAsLogCall(() => this.current().sinks.forEach((sink) => sink.offer(entry)));
  }

  /** It stands apart from `write`, so that the stack shows whether a call is under way. */
  private deliver(
    { settings, sinks }: Resolved,
    depth: number,
    level: Level,
    args: unknown[],
    boundary: Boundaries,
    divert: Divert | undefined,
  ): void {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only looked for
    if (depth === 0) nesting.body = this.deliver;
    nesting.depth = depth + 1;
    try {
      if (depth >= MAX_NESTING) throw new Error('a log call inside log calls was dropped');
      const entry = new Entry(level.name, level.value, this.category, settings.policy);
      readArguments(entry, args);
      applyScope(entry, this.scope, settings.bindings);
      if (level.value >= settings.callSiteFrom) entry.src ??= captureCallSite(boundary);
      if (settings.filter !== undefined && !passes(settings.filter, entry, this.tree.handle))
        return;
      if (this.tree.isClosed)
        throw new Error(`logged after close(): ${show(entry.snapshot().msg)}`);
      if (divert !== undefined) divert(entry);
      else for (const sink of sinks) sink.offer(entry);
    } catch (error) {
      this.tree.report(error);
    } finally {
      nesting.depth = depth;
    }
  }

  private current(): Resolved {
    return this.revision === shared.revision && this.resolved ? this.resolved : this.refresh();
  }

  private refresh(): Resolved {
    const { tree } = this;
    const { settings } = tree;
    const children = childrenAbove(this);
    const enabled = children.reduce(
      (inherited, { rule }) => applyRule(inherited, rule, settings.levels),
      tree.enabledFor(this.category, this.isLibrary),
    );
    const sinks = distinct([
      ...tree.router.sinksOf(this.category),
      ...children.flatMap((child) => (child.hasOwnSinks ? tree.router.addedTo(child) : [])),
    ]);
    const lowest = tree.isClosed ? 0 : Math.min(...sinks.map((sink) => sink.lowest));
    return this.adopt({ settings, enabled, sinks, lowest });
  }

  private adopt(resolved: Resolved): Resolved {
    this.revision = shared.revision;
    this.mask = (shared.enabled ? resolved.enabled : NOTHING_ENABLED).mask;
    return (this.resolved = resolved);
  }

  private parseRule(level: string): LevelRule | undefined {
    try {
      const spec = parseLevelSpec(level, this.tree.levels, 'level');
      if ([...spec.keys()].some((category) => category !== '')) {
        const problem = `a child has one level, so it ignores the categories in ${show(level)}`;
        this.tree.report(new TypeError(`level: ${problem}`));
      }
      return spec.get('');
    } catch (error) {
      this.tree.report(error);
      return undefined;
    }
  }
}

/** The chain of children that ends in `state`, outermost first. It may be too long to recurse. */
function childrenAbove(state: LoggerState): LoggerState[] {
  const chain: LoggerState[] = [];
  for (let link = state; link.parent !== undefined; link = link.parent) chain.push(link);
  return chain.reverse();
}
