import type { Entry } from '../record/entry.js';
import type { Policy } from '../values/policy.js';
import type { Walker } from '../values/walker.js';
import type { ByteBuffer } from './byte-buffer.js';

interface Encoded {
  readonly format: object;
  readonly policy: Policy;
  /** `undefined` after the first use, and `null` if the fields may differ from record to record. */
  bytes: Uint8Array | null | undefined;
}

/** With this much room left after them, the fields were not cut to fit their record. */
export const MIN_ROOM_TO_CACHE = 8192;

/**
 * Writes the fields of the tree, the context and the child, from ready bytes where it can.
 * Those are made at the second use, since many children log once. `taken` holds the format's own
 * keys, and its identity stands for the format.
 */
export function writeBoundFields(
  entry: Entry,
  walker: Walker,
  line: ByteBuffer,
  taken: readonly string[],
): void {
  const { bound, policy } = entry;
  if (bound.names.length === 0) return;
  const encoded = bound.encoded as Encoded | undefined;
  const isKnown = encoded?.format === taken && encoded.policy === policy;
  if (isKnown && encoded.bytes && encoded.bytes.length < walker.room) {
    return line.append(encoded.bytes);
  }
  const start = line.size;
  entry.walkBound(walker, taken);
  if (!isKnown)
    bound.encoded = { format: taken, policy, bytes: undefined } satisfies Encoded as Encoded;
  else if (encoded.bytes === undefined && walker.room > MIN_ROOM_TO_CACHE) {
    encoded.bytes = isConstant(entry, taken) ? line.copyFrom(start) : null;
  }
}

function isConstant({ bound, policy }: Entry, taken: readonly string[]): boolean {
  return bound.names.every((name) => {
    const value = bound.fields[name];
    const isPrimitive = typeof value !== 'object' || value === null;
    return isPrimitive && !taken.includes(name) && !policy.key(name).isRewritten;
  });
}
