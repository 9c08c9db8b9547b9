import { copyMembers, type Fields } from '../values/members.js';

/**
 * Fields that many records carry: those of a tree, a context or a child. The top level is a
 * private copy that never changes; objects in it are read anew for each record.
 * It is plain data, because copies of core pass it to each other.
 */
export interface Bindings {
  readonly fields: Readonly<Fields>;
  readonly names: readonly string[];
  /** The last result of `layer` with these bindings on top. */
  layered: { readonly under: Bindings; readonly result: Bindings } | undefined;
  /** What the last format to write these fields kept, to write them faster next time. */
  encoded: { readonly format: object } | undefined;
}

export const NO_BINDINGS: Bindings = createBindings({});

/** `fields` on top of `under`. */
export function bind(under: Bindings, fields: unknown): Bindings {
  if (typeof fields !== 'object' || fields === null) return under;
  return createBindings(copyMembers(copyMembers({}, under.fields), fields));
}

/** `over` on top of `under`; cheap when asked for the same pair again. */
export function layer(under: Bindings, over: Bindings): Bindings {
  if (under.names.length === 0) return over;
  if (over.names.length === 0) return under;
  if (over.layered?.under !== under) over.layered = { under, result: bind(under, over.fields) };
  return over.layered.result;
}

/** Whether `fields` may have a name in common with the bindings. */
export function overlaps({ names }: Bindings, fields: object): boolean {
  try {
    for (const name of names) if (name in fields) return true;
    return false;
  } catch {
    return true;
  }
}

function createBindings(fields: Fields): Bindings {
  return { fields, names: Object.keys(fields), layered: undefined, encoded: undefined };
}
