import type { ZodType } from 'zod';
import type { Shape } from './values.js';

/** A function of one of the `@log` packages, as a file calls it. */
export interface BuiltInType {
  readonly summary: string;
  /** The package, and the name of its export. */
  readonly from: readonly [string, string];
  /** The key that stands for the function's first argument, which comes before its options. */
  readonly first?: readonly [string, ZodType];
  readonly options: Shape;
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
