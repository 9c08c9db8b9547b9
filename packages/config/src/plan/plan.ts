import type { LoggerOptions } from '@log/core';
import { formatLevelSpec } from '@log/core/internal';
import { Problems, type SourceLocation } from '../errors/problems.js';
import { locationAt, type ConfigNode, type Path } from '../files/config-node.js';
import { mergeLayers, readLayers } from '../files/layers.js';
import { throwIfUnfilled } from '../files/variables.js';
import type { Configuration, ConfigSchema } from '../schema/config-schema.js';
import { validate } from '../schema/validate.js';
import { readCategory } from '../tree/category.js';
import { ComponentResolver, withDependencies, type ComponentSpec } from './components.js';
import { levelTable, planLevels, unknownLevel } from './levels.js';
import { planRedaction } from './redaction.js';

export interface Route {
  readonly sinks?: readonly ComponentSpec[];
  readonly additive?: boolean;
}

/** The validated content of the files. Creating a plan opens no sink and changes no logger. */
export interface Plan {
  readonly files: readonly string[];
  /**
   * The logger options except `sinks` and `categories`. The levels of categories are in `level`.
   */
  readonly options: LoggerOptions<string>;
  /** By category; the root's name is empty. */
  readonly routes: ReadonlyMap<string, Route>;
  /** Where each category got its level. */
  readonly levelLocations: ReadonlyMap<string, SourceLocation>;
  /** The sinks that a record can reach. */
  readonly sinks: readonly ComponentSpec[];
  readonly unusedSinks: readonly ComponentSpec[];
  /** All formats, whether or not a sink uses them. */
  readonly formats: readonly ComponentSpec[];
}

/** Reads and checks `files`, of which the later wins. Throws a ConfigError. */
export function createPlan(
  files: readonly string[],
  configSchema: ConfigSchema,
  levelsInCode: Readonly<Record<string, number>> = {},
): Plan {
  const layers = readLayers(files);
  const nothing: ConfigNode = { location: { file: files[0] ?? '' }, value: new Map() };
  const root = layers.reduce((under, over) => mergeLayers(under, over), nothing);
  throwIfUnfilled(root);
  const configuration = validate(root, configSchema);
  const { levels, fields, callSite, systemReport, limits, env } = configuration;

  const problems = new Problems();
  const addProblem = (path: Path, message: string): void =>
    problems.add(locationAt(root, path), message);
  const table = levelTable(
    levelsInCode,
    levels ?? {},
    (name) => locationAt(root, ['levels', name]),
    problems,
  );
  const { spec, locations } = planLevels(layers, table, problems);
  if (typeof callSite === 'string' && !table.find(callSite)) {
    addProblem(['callSite'], unknownLevel(callSite, table));
  }
  const redact = planRedaction(configuration.redact, addProblem);
  const resolver = new ComponentResolver(configuration, root, table, problems);
  const named = [...resolver.named('sink'), ...resolver.named('format')];
  const routes = planRoutes(configuration, resolver);
  problems.throwIfAny();

  const level = formatLevelSpec(spec);
  const options = { level, levels, fields, redact, callSite, systemReport, limits, env };
  const used = new Set(withDependencies([...routes.values()].flatMap(({ sinks = [] }) => sinks)));
  const all = withDependencies([...named, ...used]);
  return {
    files,
    options,
    routes,
    levelLocations: locations,
    sinks: all.filter((component) => component.kind === 'sink' && used.has(component)),
    unusedSinks: named.filter((component) => component.kind === 'sink' && !used.has(component)),
    formats: all.filter((component) => component.kind === 'format'),
  };
}

function planRoutes(
  { sinks, categories = {} }: Configuration,
  resolver: ComponentResolver,
): Map<string, Route> {
  const routes = new Map<string, Route>();
  for (const [name, category] of Object.entries(categories)) {
    routes.set(readCategory(name) ?? name, {
      sinks: category.sinks && resolver.sinksAt(['categories', name, 'sinks'], category.sinks),
      additive: category.additive,
    });
  }
  const listed = Array.isArray(sinks) ? resolver.sinksAt(['sinks'], sinks) : undefined;
  const unreferenced = resolver
    .named('sink')
    .filter(({ name = '' }) => !resolver.referred.has(name));
  // If the file has no sink for the root, the root keeps the sinks that the code gave it.
  const ofRoot =
    routes.get('')?.sinks ?? listed ?? (unreferenced.length > 0 ? unreferenced : undefined);
  return routes.set('', { sinks: ofRoot });
}
