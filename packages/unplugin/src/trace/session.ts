import type { ImportedFiles } from '../source/files.js';
import type { Module } from '../source/module.js';
import { commonValue, PACKAGES, type StaticValue } from './static-value.js';
import type { TraceContext, Tracer } from './interfaces.js';
import { exportOf } from './modules.js';
import { ModuleTracer } from './tracer.js';

/** Bounds the time and depth of one trace, and so also ends circular definitions. */
const MAX_STEPS = 400;

/** Traces the calls of one file, and follows its relative imports into other files. */
export class TraceSession implements TraceContext {
  /** The imported files that were read. The bundler must watch them. */
  readonly filesRead = new Set<string>();
  private readonly imports = new Map<string, Module[]>();
  private readonly assumptions = new Map<unknown, StaticValue | undefined>();
  private steps = 0;

  constructor(
    readonly loggerExpressions: ReadonlySet<string>,
    private readonly files: ImportedFiles,
  ) {}

  /** Returns a tracer for one expression, and resets the count of steps. */
  start(module: Module): Tracer {
    this.steps = 0;
    return new ModuleTracer(module, this);
  }

  step(): boolean {
    return ++this.steps <= MAX_STEPS;
  }

  assignedValue(
    holder: unknown,
    writes: (() => StaticValue | undefined)[],
  ): StaticValue | undefined {
    if (this.assumptions.has(holder)) return this.assumptions.get(holder);
    const staticValue = commonValue(writes, (write, soFar) => {
      this.assumptions.set(holder, soFar);
      return write();
    });
    this.assumptions.delete(holder);
    return staticValue;
  }

  imported(specifier: string, importer: Module, seen = new Set<string>()): StaticValue | undefined {
    if (!specifier.startsWith('.')) return PACKAGES.get(specifier);
    const key = `${importer.file}\0${specifier}`;
    if (seen.has(key)) return undefined;
    seen.add(key);
    const candidates = this.imports.get(key) ?? this.files.candidates(specifier, importer.file);
    this.imports.set(key, candidates);
    for (const { file } of candidates) this.filesRead.add(file);
    if (candidates.length === 0 || candidates.some(({ error }) => error)) return undefined;
    return {
      member: (name) =>
        commonValue(candidates, (module) =>
          exportOf(new ModuleTracer(module, this), name, new Set(seen)),
        ),
    };
  }
}
