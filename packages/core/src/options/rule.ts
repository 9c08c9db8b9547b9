/** What one option accepts. Make one with the members of `is`. */
export interface Rule {
  /** Words that follow "must be" in an error, such as `'a whole number of 1 or more'`. */
  readonly accepts: string;
  readonly test: (value: unknown) => boolean;
  /** For an option that is itself an object of options: the rules of those. */
  readonly members?: Readonly<Record<string, Rule>>;
  /** What the value is, as data from which a schema can be made. `test` may refuse more. */
  readonly kind?: Kind;
}

/** The kinds of value that a configuration file can hold. A scalar is a string, number or boolean. */
export type Kind =
  | { readonly type: 'boolean' | 'scalar' | 'size' | 'timeZone' | 'builtInLevel' }
  | { readonly type: 'string'; readonly pattern?: RegExp; readonly orFalse?: boolean }
  | { readonly type: 'integer'; readonly min: number; readonly max: number }
  | { readonly type: 'positiveNumber' | 'nonNegativeNumber' }
  | { readonly type: 'oneOf'; readonly choices: readonly unknown[] }
  | { readonly type: 'map'; readonly values: Rule };

/** A rule for each option of `Options`. The type checker then notices an option without one. */
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };
