// One connection carries one line of JSON each way.

/** A program and `logctl` may be of different releases. Raise this if a message changes meaning. */
export const PROTOCOL_VERSION = 1;

/** The longest that a timer can wait: nearly 25 days. */
export const MAX_CHANGE_MS = 2 ** 31 - 1;

export type Request = { readonly command: 'status' } | LevelRequest | FlagRequest;

interface Change {
  /**
   * When the change ends, in epoch milliseconds. Without it, the change lasts until the program
   * ends.
   */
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
  /**
   * One entry for each tree that knows the level. `level` is what is now enabled. `unheard` is the
   * lowest enabled level, if no sink accepts it.
   */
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
  /**
   * Whether the program has declared the flag. If not, it is mistyped or its module is not loaded.
   */
  isDeclared: boolean;
}

export interface TemporaryChange {
  /** Such as `db=debug`. */
  change: string;
  until: number;
}
