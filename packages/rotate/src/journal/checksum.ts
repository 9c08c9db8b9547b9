// A multiply-and-rotate hash in four lanes. Each step is reversible, so any change within one
// 32-bit word changes the result. It runs for every record, and is cheaper than a call into native
// code.

const MULTIPLIER = 0x9e3779b1 | 0;

export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, MULTIPLIER);
  return (product << 13) | (product >>> 19);
}

/** Returns a checksum that covers the bytes from `start` to `end`, and those two offsets. */
export function checksum(bytes: DataView, start: number, end: number, seed: number): number {
  let first = mix(seed, end);
  let second = mix(MULTIPLIER, start);
  let third = 0;
  let fourth = 0;
  let at = start;
  for (; at + 16 <= end; at += 16) {
    first = mix(first, bytes.getInt32(at, true));
    second = mix(second, bytes.getInt32(at + 4, true));
    third = mix(third, bytes.getInt32(at + 8, true));
    fourth = mix(fourth, bytes.getInt32(at + 12, true));
  }
  for (; at + 4 <= end; at += 4) first = mix(first, bytes.getInt32(at, true));
  for (; at < end; at++) second = mix(second, bytes.getUint8(at));
  return mix(mix(mix(mix(first, 0), second), third), fourth);
}
