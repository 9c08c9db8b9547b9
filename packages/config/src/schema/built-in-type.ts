import type { ZodType } from 'zod';
import type { Shape } from './values.js';

/** Describes a built-in `type` of sink or format: which function creates it, with which options. */
export interface BuiltInType {
  readonly summary: string;
  /** The package, and the name of its export. */
  readonly from: readonly [string, string];
  /** The key and schema of the function's first argument, if it takes one before its options. */
  readonly first?: readonly [string, ZodType];
  readonly options: Shape;
  /**
   * A type that the program registers under this name stays a type of its own, with its own
   * options. Set it on every new type: programs may be using the name already.
   */
  readonly yieldsToCustom?: boolean;
}

/** The arguments for the function, from the options of a file. */
export function argumentsFor({ first }: BuiltInType, options: Record<string, unknown>): unknown[] {
  if (first === undefined) return [options];
  const { [first[0]]: argument, ...rest } = options;
  return [argument, rest];
}

/** The package that a program must install for it, if any. */
export function packageOf({ from: [name] }: BuiltInType): string | undefined {
  return name === '@log/core' ? undefined : name;
}

export function summaryOf(builtInType: BuiltInType): string {
  const name = packageOf(builtInType);
  return name === undefined ? builtInType.summary : `${builtInType.summary} Needs ${name}.`;
}
