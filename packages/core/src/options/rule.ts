/** What one option accepts. Make one with the members of `is`. */
export interface Rule {
  /** Words that follow "must be" in an error, such as `'a whole number of 1 or more'`. */
  readonly accepts: string;
  readonly test: (value: unknown) => boolean;
  /** For an option that is itself an object of options: the rules of those. */
  readonly members?: Readonly<Record<string, Rule>>;
}

/** A rule for each option of `Options`. The type checker then notices an option without one. */
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };
