import { bind, layer, NO_BINDINGS, overlaps, type Bindings } from '../record/bindings.js';
import { currentContext } from '../record/context.js';
import type { Entry } from '../record/entry.js';
import { isTagList, joinTags, NO_TAGS } from '../record/tags.js';
import { copyMembers, readMember, setMember, unreadable, type Fields } from '../values/members.js';

/** Each turns the value of the top-level field with its name into what is logged. */
export type Serializers = Readonly<Record<string, (value: never) => unknown>>;

/** What a logger adds to its records. A child's scope starts from its parent's. */
export interface Scope {
  readonly bindings: Bindings;
  readonly tags: readonly string[];
  readonly serializers: Serializers | undefined;
}

export const EMPTY_SCOPE: Scope = { bindings: NO_BINDINGS, tags: NO_TAGS, serializers: undefined };

export function extendScope(
  parent: Scope,
  fields: unknown,
  tags: readonly string[] = NO_TAGS,
  own?: Serializers,
): Scope {
  const serializers = own === undefined ? parent.serializers : { ...parent.serializers, ...own };
  const isSerialized = serializers !== undefined && typeof fields === 'object' && fields !== null;
  return {
    bindings: bind(parent.bindings, isSerialized ? serialize(fields, serializers) : fields),
    tags: joinTags(parent.tags, tags),
    serializers,
  };
}

/** Adds fields and tags to an entry. The call beats the child, the context and the tree, in turn. */
export function applyScope(entry: Entry, scope: Scope, ofTree: Bindings): void {
  const context = currentContext();
  let { fields } = entry;
  let bound = layer(
    context === undefined ? ofTree : layer(ofTree, context.bindings),
    scope.bindings,
  );
  let tags = context === undefined ? scope.tags : joinTags(context.tags, scope.tags);

  if (fields !== undefined) {
    if (scope.serializers !== undefined) fields = serialize(fields, scope.serializers);
    if (bound.names.length > 0 && overlaps(bound, fields)) {
      fields = copyMembers(copyMembers({}, bound.fields), fields);
      bound = NO_BINDINGS;
    }
    const ofCall = tags.length > 0 ? readMember(fields, 'tags') : undefined;
    if (ofCall !== undefined && isTagList(ofCall)) {
      tags = joinTags(tags, ofCall);
      fields = copyMembers({}, fields);
      delete (fields as Fields).tags;
    }
  }
  entry.fields = fields;
  entry.bound = bound;
  entry.tags = tags;
}

function serialize(fields: object, serializers: Serializers): object {
  let copy: Fields | undefined;
  for (const name in serializers) {
    const value = readMember(fields, name);
    if (value === undefined) continue;
    copy ??= copyMembers({}, fields);
    try {
      setMember(copy, name, serializers[name]?.(value as never));
    } catch (error) {
      // Not the raw value: the serializer may be there to hide a part of it.
      setMember(copy, name, unreadable(error));
    }
  }
  return copy ?? fields;
}
