import { createLogger, type Sink } from '@log/core';
import { lineage, treeOf } from '@log/core/internal';
import { formatLocation, configError, type Problem } from './errors/problems.js';
import { requireFilesOf, searchFor } from './files/locate.js';
import { readText } from './files/read-text.js';
import { withDependencies, type ComponentSpec } from './plan/components.js';
import { loggerOptionsOf } from './plan/logger-options.js';
import { createPlan, type Plan } from './plan/plan.js';
import { packageOf } from './schema/built-in-type.js';
import { createConfigSchema, type ConfigSchema } from './schema/config-schema.js';
import { ComponentBuilder } from './sinks/component-builder.js';
import { categoriesOf, levelTextOf, droppedLevelOf } from './tree/routing.js';

/** The types and levels that the program defines in code, which a file may use. */
export interface Additions {
  readonly sinkTypes?: readonly string[];
  readonly formatTypes?: readonly string[];
  readonly levels?: Readonly<Record<string, number>>;
}

export interface Inspection {
  readonly files: readonly string[];
  readonly categories: readonly InspectedCategory[];
  readonly sinks: readonly InspectedSink[];
  /** Things that are valid but are probably mistakes. */
  readonly warnings: readonly Problem[];
}

export interface InspectedCategory {
  /** Empty for the root. */
  readonly name: string;
  readonly level: string;
  /** The file and line of the last rule that affects the level. */
  readonly from: string | undefined;
  readonly sinks: readonly string[];
}

export interface InspectedSink {
  readonly name: string;
  readonly type: string;
  /** Its path, or its URL without credentials. */
  readonly target: string | undefined;
  readonly level: string | undefined;
  readonly format: string | undefined;
  readonly fallback: string | undefined;
  /** The sink that it wraps. */
  readonly sink: string | undefined;
  /** The package that the program needs for it, if that is not core. */
  readonly needs: string | undefined;
}

const DEFAULT_SINKS_LABEL = "(the program's own, or stdout)";

/** Checks a configuration as `loadConfig` does, but opens no sink. Throws a ConfigError. */
export function inspectConfig(path?: string, additions: Additions = {}): Inspection {
  const search = searchFor(path);
  const files = requireFilesOf(search);
  if (files.length === 0)
    throw configError({ file: search.main[0] ?? '' }, 'there is no such file');
  const { sinkTypes = [], formatTypes = [], levels } = additions;
  const configSchema = createConfigSchema({ sinks: sinkTypes, formats: formatTypes });
  const plan = createPlan(files, configSchema, levels);
  checkFormats(plan.formats, configSchema);

  const names = nameSinks(plan.sinks);
  const { categories, warnings } = route(plan, names, levels);
  return {
    files,
    categories,
    sinks: Array.from(names.keys(), (component) => describeSink(component, names, configSchema)),
    warnings: [
      ...files.flatMap((file) =>
        readText(file).trim() === '' ? { file, message: 'the file is empty' } : [],
      ),
      ...plan.unusedSinks.map(({ name, location }) => ({
        ...location,
        message: `no category reaches the sink "${name}"`,
      })),
      ...warnings,
    ],
  };
}

/** Creates the core formats. That has no side effects, and is the only way to check a pattern. */
function checkFormats(components: readonly ComponentSpec[], configSchema: ConfigSchema): void {
  const isOfCore = ({ type }: ComponentSpec): boolean =>
    configSchema.formats.get(type)?.from[0] === '@log/core';
  const registered = { sink: new Map(), format: new Map() };
  const builder = new ComponentBuilder({ configSchema, registered, folder: process.cwd() });
  for (const component of components) {
    if (withDependencies([component]).every(isOfCore)) builder.format(component);
  }
}

/** Names each unnamed sink after its type, and adds a number if that name is taken. */
function nameSinks(sinks: readonly ComponentSpec[]): Map<ComponentSpec, string> {
  const taken = new Set(sinks.map(({ name }) => name));
  const nameOf = ({ name, type }: ComponentSpec): string => {
    if (name !== undefined) return name;
    name = type;
    for (let number = 2; taken.has(name); number++) name = `${type} ${number}`;
    taken.add(name);
    return name;
  };
  return new Map(sinks.map((component) => [component, nameOf(component)]));
}

/** Works out the routing by configuring a real tree with stub sinks that write nothing. */
function route(
  plan: Plan,
  names: ReadonlyMap<ComponentSpec, string>,
  levels: Additions['levels'],
): Pick<Inspection, 'categories' | 'warnings'> {
  const createStub = (name?: string, level?: unknown): Sink => ({
    name,
    level: level as string,
    write() {},
  });
  const stubs = new Map(
    Array.from(names, ([component, name]) => [
      component,
      createStub(name, component.options.level),
    ]),
  );
  const tree = treeOf(
    createLogger({ levels, env: false, sinks: [createStub(DEFAULT_SINKS_LABEL)] }),
  );
  const options = loggerOptionsOf(plan, (component) => stubs.get(component) ?? createStub());
  tree.configure('configuration', { ...options, env: false, systemReport: false }, 'file');

  const warnings: Problem[] = [];
  const categories = categoriesOf(tree).map((name) => {
    const location = lineage(name)
      .flatMap((above) => plan.levelLocations.get(above) ?? [])
      .at(-1);
    const droppedLevel = droppedLevelOf(tree, name);
    if (droppedLevel !== undefined) {
      const message = `no sink takes the ${droppedLevel} records of ${name === '' ? 'the root' : `"${name}"`}`;
      warnings.push({ ...(location ?? { file: plan.files[0] ?? '' }), message });
    }
    return {
      name,
      level: levelTextOf(tree, name),
      from: location && formatLocation({ file: location.file, line: location.line }),
      sinks: tree.sinks(name).map((sink) => sink.name),
    };
  });
  return { categories, warnings };
}

function describeSink(
  component: ComponentSpec,
  names: ReadonlyMap<ComponentSpec, string>,
  configSchema: ConfigSchema,
): InspectedSink {
  const { format, fallback, sink } = component.dependencies;
  const builtInType = configSchema.sinks.get(component.type);
  const { path, url, level } = component.options;
  const target = typeof url === 'string' ? url.replace(/(?<=\/\/).*@|\?.*/gs, '') : path;
  return {
    name: names.get(component) ?? component.type,
    type: component.type,
    target: builtInType && typeof target === 'string' ? target : undefined,
    level: typeof level === 'string' ? level.toLowerCase() : undefined,
    format: format?.name ?? format?.type,
    fallback: fallback && names.get(fallback),
    sink: sink && names.get(sink),
    needs: builtInType && packageOf(builtInType),
  };
}
