import type { ErrorHandler } from '../errors/diagnostics.js';
import { LevelTable } from '../levels/level.js';
import { parseLevelSpec, type LevelSpec } from '../levels/level-spec.js';
import { invalidOption } from '../options/check.js';
import { bind, NO_BINDINGS, type Bindings } from '../record/bindings.js';
import type { Filter } from '../record/log-record.js';
import { Redactor } from '../redaction/redactor.js';
import { checkSink } from '../sinks/check-sink.js';
import type { SinkInput } from '../sinks/sink.js';
import { Policy } from '../values/policy.js';
import { mergeOptions, type AnyOptions } from './options.js';
import type { Route } from './router.js';

/** Where a tree's options come from. The file's win. */
export type OptionSource = 'code' | 'file';

/** A tree's options, checked and made ready for use. */
export interface Settings {
  readonly levels: LevelTable;
  readonly specs: Readonly<Record<OptionSource, LevelSpec>>;
  readonly policy: Policy;
  readonly bindings: Bindings;
  readonly filter: Filter | undefined;
  /** The lowest level value at which call sites are captured. */
  readonly callSiteFrom: number;
  readonly systemReport: boolean;
  readonly env: boolean;
  readonly onError: ErrorHandler | undefined;
  /** By category. A root with no `sinks` gets the default one. */
  readonly routes: ReadonlyMap<string, Route>;
  /** Also those of the code that the file overrides: they are needed again if it stops doing so. */
  readonly sinks: readonly SinkInput[];
}

/** Throws for a wrong option, and changes nothing. */
export function resolveSettings(caller: string, code: AnyOptions, file: AnyOptions): Settings {
  const options = mergeOptions(code, file);
  const levels = new LevelTable(options.levels, caller);
  const routes = new Map<string, Route>([['', { sinks: options.sinks }]]);
  for (const [name, { sinks, additive }] of Object.entries(options.categories ?? {})) {
    if (name.trim() === '') throw invalidOption(caller, 'categories', 'keyed by names', name);
    routes.set(name, { sinks, additive });
  }
  const { callSite = false } = options;
  return {
    levels,
    specs: { code: specOf(caller, code, levels), file: specOf(caller, file, levels) },
    policy: new Policy(new Redactor(options.redact), options.limits),
    bindings: bind(NO_BINDINGS, options.fields),
    filter: options.filter,
    callSiteFrom:
      typeof callSite === 'string'
        ? levels.require(callSite, `${caller}: "callSite"`).value
        : callSite
          ? 0
          : Infinity,
    systemReport: options.systemReport ?? false,
    env: options.env ?? true,
    onError: options.onError,
    routes,
    sinks: [...sinksOf(caller, code, levels), ...sinksOf(caller, file, levels)],
  };
}

function specOf(caller: string, options: AnyOptions, levels: LevelTable): LevelSpec {
  const ofCategories = Object.entries(options.categories ?? {}).flatMap(
    ([name, { level = '' }]) => [
      ...parseLevelSpec(level, levels, `${caller}: "categories.${name}.level"`, name),
    ],
  );
  return new Map([
    ...parseLevelSpec(options.level ?? '', levels, `${caller}: "level"`),
    ...ofCategories,
  ]);
}

function sinksOf(caller: string, options: AnyOptions, levels: LevelTable): SinkInput[] {
  const checked = (option: string, sinks: readonly SinkInput[] = []): readonly SinkInput[] => {
    for (const [index, sink] of sinks.entries())
      checkSink(caller, `${option}[${index}]`, sink, levels);
    return sinks;
  };
  return [
    ...checked('sinks', options.sinks),
    ...Object.entries(options.categories ?? {}).flatMap(([name, { sinks }]) =>
      checked(`categories.${name}.sinks`, sinks),
    ),
  ];
}
