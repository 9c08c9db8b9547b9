/** The members of a parsed object, by name. */
export type Fields = Record<string, unknown>;
