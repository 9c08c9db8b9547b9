// Tracing is recursive: an expression leads to a class, a type or an import, and each of those
// leads to more expressions. The helpers call back through these interfaces, so that no two files
// import each other.

import type { Node } from 'oxc-parser';
import type { Module } from '../source/module.js';
import type { StaticValue } from './static-value.js';

/** Works out the values of one module's expressions. It returns `undefined` when it is not sure. */
export interface Tracer {
  readonly module: Module;
  readonly session: TraceContext;
  /** Returns what an expression evaluates to. */
  value(expression: Node): StaticValue | undefined;
  /** Returns the namespace of the module that a string in the source names. */
  imported(source: Node | undefined): StaticValue | undefined;
  /** Returns a function's result, from its declared type or else from its `return` statements. */
  returnedBy(node: Node): StaticValue | undefined;
}

/** The state that the tracers of all modules share while one file is transformed. */
export interface TraceContext {
  /** The expressions that the `loggers` option declares to be loggers. */
  readonly loggerExpressions: ReadonlySet<string>;
  /** Counts one step of work. Returns false once the limit is passed. */
  step(): boolean;
  /**
   * Returns the value that all the writes to a variable or property have in common. A write may
   * read the holder itself, as in `log = log.child(…)`. It then sees the result of earlier writes.
   */
  assignedValue(
    holder: unknown,
    writes: (() => StaticValue | undefined)[],
  ): StaticValue | undefined;
  /** Returns the namespace that `importer` gets when it imports `specifier`. */
  imported(specifier: string, importer: Module, seen?: Set<string>): StaticValue | undefined;
}
