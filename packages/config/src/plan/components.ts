import { FORMAT_NAMES, show, type LevelTable } from '@log/core/internal';
import type { SourceLocation, Problems } from '../errors/problems.js';
import { suggestion } from '../errors/suggest.js';
import { pathText, locationAt, type ConfigNode, type Path } from '../files/config-node.js';
import type { Configuration, Definition, Reference } from '../schema/config-schema.js';
import { unknownLevel } from './levels.js';

/** The validated description of a sink or format, from which `ComponentBuilder` creates it. */
export interface ComponentSpec {
  readonly kind: 'sink' | 'format';
  /** Its key in `sinks` or `formats`, if it has one. */
  readonly name: string | undefined;
  readonly type: string;
  readonly options: Readonly<Record<string, unknown>>;
  /**
   * The options that are sinks or formats themselves: `format`, `fallback` and a wrapper's `sink`.
   */
  readonly dependencies: Readonly<Record<string, ComponentSpec>>;
  readonly location: SourceLocation;
}

const REFERENCE_OPTIONS = { format: 'format', fallback: 'sink', sink: 'sink' } as const;
/** These types need no options, so a file can use them like the name of a sink or format. */
const SHORTHAND_TYPES = { sink: ['stdout', 'stderr'], format: [...FORMAT_NAMES, 'systemd'] };
const MAX_CHAIN_LENGTH = 8;

/** Returns the components and everything that they depend on, without duplicates. */
export function withDependencies(components: readonly ComponentSpec[]): ComponentSpec[] {
  const all = new Set(components);
  for (const component of all)
    for (const inner of Object.values(component.dependencies)) all.add(inner);
  return [...all];
}

/** Looks up the names by which sinks, formats and categories refer to each other. */
export class ComponentResolver {
  /** The named sinks that something has referred to. */
  readonly referred = new Set<string>();
  private readonly definitions: Record<ComponentSpec['kind'], Map<string, Definition | false>>;
  private readonly known = new Map<Definition, ComponentSpec>();
  private readonly chain: Definition[] = [];

  constructor(
    { sinks = {}, formats = {} }: Configuration,
    private readonly root: ConfigNode,
    private readonly levels: LevelTable,
    private readonly problems: Problems,
  ) {
    this.definitions = {
      sink: new Map(Array.isArray(sinks) ? [] : Object.entries(sinks)),
      format: new Map(Object.entries(formats)),
    };
  }

  /** Returns the named sinks or formats, in the order of the file. */
  named(kind: ComponentSpec['kind']): ComponentSpec[] {
    return [...this.definitions[kind]].flatMap(
      ([name, definition]) =>
        (definition && this.define(kind, definition, [`${kind}s`, name], name)) || [],
    );
  }

  sinksAt(path: Path, references: readonly Reference[]): ComponentSpec[] {
    return references.flatMap(
      (reference, index) => this.find('sink', reference, [...path, index]) ?? [],
    );
  }

  /** Returns `undefined` if the sink is switched off, or if a problem was reported. */
  private find(
    kind: ComponentSpec['kind'],
    reference: Reference,
    path: Path,
  ): ComponentSpec | undefined {
    if (typeof reference !== 'string') return this.define(kind, reference, path);
    const definition = this.definitions[kind].get(reference);
    if (definition !== undefined) {
      if (kind === 'sink') this.referred.add(reference);
      return definition
        ? this.define(kind, definition, [`${kind}s`, reference], reference)
        : undefined;
    }
    const type = reference.toLowerCase();
    if (SHORTHAND_TYPES[kind].includes(type)) return this.define(kind, { type }, path);
    const hint = suggestion(
      reference,
      [...this.definitions[kind].keys(), ...SHORTHAND_TYPES[kind]],
      `${kind}s`,
    );
    return this.addProblem(path, `no ${kind} is named ${show(reference)}; ${hint}`);
  }

  private define(
    kind: ComponentSpec['kind'],
    definition: Definition,
    path: Path,
    name?: string,
  ): ComponentSpec | undefined {
    const known = this.known.get(definition);
    if (known !== undefined) return known;
    if (this.chain.includes(definition))
      return this.addProblem(path, `${show(pathText(path))} leads back to itself`);
    if (this.chain.length > MAX_CHAIN_LENGTH) {
      return this.addProblem(
        path,
        `more than ${MAX_CHAIN_LENGTH} ${kind}s stand behind one another`,
      );
    }
    const { type, ...options } = definition;
    this.chain.push(definition);
    const dependencies = this.takeDependencies(options, path);
    this.chain.pop();
    if (kind === 'sink' && typeof options.level === 'string' && !this.levels.find(options.level)) {
      this.addProblem([...path, 'level'], unknownLevel(options.level, this.levels));
    }
    // A wrapper is dropped if the sink that it wraps is switched off or invalid.
    if (dependencies === undefined) return undefined;
    const component = {
      kind,
      name,
      type,
      options,
      dependencies,
      location: locationAt(this.root, path),
    };
    this.known.set(definition, component);
    return component;
  }

  private takeDependencies(
    options: Record<string, unknown>,
    path: Path,
  ): ComponentSpec['dependencies'] | undefined {
    const dependencies: Record<string, ComponentSpec> = {};
    for (const [key, kind] of Object.entries(REFERENCE_OPTIONS)) {
      if (options[key] === undefined) continue;
      const component = this.find(kind, options[key] as Reference, [...path, key]);
      delete options[key];
      if (component !== undefined) dependencies[key] = component;
      else if (key === 'sink') return undefined;
    }
    return dependencies;
  }

  private addProblem(path: Path, message: string): undefined {
    this.problems.add(locationAt(this.root, path), message);
  }
}
