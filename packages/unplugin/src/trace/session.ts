import type { ImportedFiles } from '../source/files.js';
import type { Module } from '../source/module.js';
import { commonValue, PACKAGES, type StaticValue } from './static-value.js';
import { exportOf } from './modules.js';
import { Tracer } from './tracer.js';

/** Ends the search through circular definitions, and bounds its time and depth. */
const MAX_STEPS = 400;

/** The state of tracing one file's calls, through whatever files that leads to. */
export class TraceSession {
  /** The other files that the answers depend on. */
  readonly filesRead = new Set<string>();
  private readonly imports = new Map<string, Module[]>();
  private readonly assumptions = new Map<unknown, StaticValue | undefined>();
  private steps = 0;

  constructor(
    /** The expressions that the user says are loggers. */
    readonly loggerExpressions: ReadonlySet<string>,
    private readonly files: ImportedFiles,
  ) {}

  /** A tracer for a new question. */
  start(module: Module): Tracer {
    this.steps = 0;
    return new Tracer(module, this);
  }

  /** Counts a step, and says whether it may be taken. */
  step(): boolean {
    return ++this.steps <= MAX_STEPS;
  }

  /**
   * The meaning of everything that is written to `holder`. A write may read the holder itself, as
   * in `log = log.child(…)`, and then finds what the writes before it gave.
   */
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

  /** The namespace of the module that `importer` calls `specifier`. */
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
          exportOf(new Tracer(module, this), name, new Set(seen)),
        ),
    };
  }
}
