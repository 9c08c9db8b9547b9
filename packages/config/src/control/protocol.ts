// One connection carries one line of JSON each way.

/** A program and a `logctl` may be of different releases. It goes up when a meaning changes. */
export const PROTOCOL_VERSION = 1;

/** The longest that a timer can wait: nearly 25 days. */
export const MAX_CHANGE_MS = 2 ** 31 - 1;

export type Request = { readonly command: 'status' } | LevelRequest | FlagRequest;

interface Change {
  /** When the change ends, in epoch milliseconds. Absent, it holds until the program ends. */
  readonly until?: number;
}

export interface LevelRequest extends Change {
  readonly command: 'level';
  /** Empty for the root. */
  readonly category: string;
  /** `null` undoes the live changes of the category. */
  readonly level: string | null;
}

export interface FlagRequest extends Change {
  readonly command: 'flag';
  /** A name, or a pattern with `*`. */
  readonly name: string;
  /** `null` undoes the live changes. */
  readonly on: boolean | null;
}

export interface Replies {
  readonly status: { trees: TreeStatus[]; flags: FlagStatus[]; temporary: TemporaryChange[] };
  /** For each tree that knows the level: what is on now, and a level that none of its sinks takes. */
  readonly level: { trees: { level: string; unheard?: string }[] };
  /** The known flags that the name covers. */
  readonly flag: { flags: FlagStatus[] };
}

export interface TreeStatus {
  /** By category, the root first. */
  levels: { category: string; level: string }[];
  sinks: { name: string; level?: string; file?: string }[];
  configFiles: string[];
  /** Why the last edit of those files was refused, if it was. */
  refusal?: string;
}

export interface FlagStatus {
  name: string;
  on: boolean;
  source: string;
  /** If not, the name may be mistyped, or belong to a module that is not loaded yet. */
  isDeclared: boolean;
}

export interface TemporaryChange {
  /** Such as `db=debug`. */
  change: string;
  until: number;
}
