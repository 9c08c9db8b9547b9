import { resolve } from 'node:path';
import type { Format, SinkInput, SinkOptions } from '@log/core';
import { errorMessage } from '@log/core/extend';
import { inspectSink, show } from '@log/core/internal';
import { ConfigError, configError } from '../errors/problems.js';
import type { ComponentSpec } from '../plan/components.js';
import type { ComponentCache } from '../process/thread-state.js';
import { argumentsFor, type BuiltInType } from '../schema/built-in-type.js';
import type { ConfigSchema } from '../schema/config-schema.js';
import { modeOf, NO_LIMIT } from '../schema/values.js';
import { withSinkOptions } from './custom-sink.js';
import { functionOf, type FactoryFunction } from './packages.js';

/** The functions that the program has registered, by type. */
export type Registered = Readonly<
  Record<ComponentSpec['kind'], ReadonlyMap<string, FactoryFunction>>
>;

/** The inputs that stay the same from one reload to the next. */
export interface BuildContext {
  readonly configSchema: ConfigSchema;
  readonly registered: Registered;
  /** The folder against which relative paths are resolved. */
  readonly folder: string;
}

/**
 * Creates the sinks and formats of one configuration. It reuses those of the previous configuration
 * whose options are unchanged, so a reload keeps their files, queues and connections.
 */
export class ComponentBuilder {
  readonly cache: ComponentCache = new Map();
  private readonly newSinks: SinkInput[] = [];

  /** `previousCache` is absent on the first load. */
  constructor(
    private readonly context: BuildContext,
    private readonly previousCache?: ComponentCache,
  ) {}

  sink(component: ComponentSpec): SinkInput {
    return this.getOrCreate(component);
  }

  format(component: ComponentSpec): Format {
    return this.getOrCreate(component) as Format;
  }

  /** Closes what was opened for a configuration that is not going to be used. */
  discard(onError: (error: unknown) => void): void {
    for (const sink of this.newSinks.splice(0).reverse()) {
      // A new wrapper holds no records, and closing it would close the wrapped sink, which may be
      // in use.
      if (typeof sink === 'function' || inspectSink(sink).inner) continue;
      new Promise((done) => done(sink.close?.())).catch(onError);
    }
  }

  private getOrCreate(component: ComponentSpec): SinkInput | Format {
    const cacheKey = cacheKeyOf(component);
    const known = this.cache.get(cacheKey);
    if (known !== undefined) return known;
    const inner = Object.entries(component.dependencies).map(([key, member]) => [
      key,
      this.getOrCreate(member),
    ]);
    const created =
      this.previousCache?.get(cacheKey) ??
      this.create(component, Object.fromEntries(inner) as object);
    this.cache.set(cacheKey, created);
    return created;
  }

  private create(component: ComponentSpec, inner: object): SinkInput | Format {
    const { kind, type } = component;
    const options = { ...component.options, ...inner };
    const builtInType = this.context.configSchema[`${kind}s`].get(type);
    try {
      const created = builtInType
        ? this.createBuiltIn(kind, builtInType, options)
        : this.createCustom(component, options);
      if (kind === 'sink') this.newSinks.push(created);
      return created;
    } catch (error) {
      if (error instanceof ConfigError) throw error;
      throw configError(
        component.location,
        `cannot make the ${kind} ${show(component.name ?? type)}: ${errorMessage(error)}`,
      );
    }
  }

  private createBuiltIn(
    kind: ComponentSpec['kind'],
    builtInType: BuiltInType,
    options: Record<string, unknown>,
  ): SinkInput {
    const { configSchema, registered, folder } = this.context;
    if (typeof options.mode === 'string') options.mode = modeOf(options.mode);
    if (options.maxSize === NO_LIMIT) options.maxSize = Infinity;
    // Truncating a file on a reload would lose records.
    if (options.append === false && this.previousCache !== undefined) options.append = true;
    for (const key of ['path', 'archive']) {
      const path = options[key];
      if (typeof path === 'string' && process.cwd() !== folder)
        options[key] = resolve(folder, path);
    }
    const given = [...registered[kind]].find(
      ([type]) => configSchema[`${kind}s`].get(type) === builtInType,
    );
    return (given?.[1] ?? functionOf(builtInType))(
      ...argumentsFor(builtInType, options),
    ) as SinkInput;
  }

  private createCustom(
    { kind, name: key, type }: ComponentSpec,
    options: SinkOptions,
  ): SinkInput | Format {
    const factory = this.context.registered[kind].get(type);
    if (kind === 'sink') {
      const { level, name, fallback, ...customOptions } = options;
      return withSinkOptions(factory?.(customOptions), { level, name, fallback }, key ?? type);
    }
    const format = factory?.(options);
    if (typeof format === 'function') return format as Format;
    throw new TypeError(`its function must return a function; got ${show(format)}`);
  }
}

/** Returns a key that is equal for components with equal options, whatever their order. */
function cacheKeyOf({ kind, name, type, options, dependencies }: ComponentSpec): string {
  const inner = Object.entries(dependencies).map(
    ([key, component]) => `${key}(${cacheKeyOf(component)})`,
  );
  const sorted = Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1));
  return JSON.stringify([kind, name, type, sorted]) + inner.join();
}
