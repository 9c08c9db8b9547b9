export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** What the first two bytes of a text say of its encoding, with or without a byte-order mark. */
export function encodingOf([first, second]: Uint8Array): TextEncoding {
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  const isWide = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  return isWide ? 'utf-16le' : 'utf-8';
}

/**
 * Decodes a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark.
 *
 * @example
 * ```ts
 * import { readFileSync } from 'node:fs';
 * import { decodeText } from '@log/core/extend';
 *
 * const certificate = decodeText(readFileSync('keys/ca.pem'));
 * ```
 */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  if (encoding !== 'utf-16be') return new TextDecoder(encoding).decode(bytes);
  // Node.js without full ICU has no decoder for big-endian text.
  const swapped = Uint8Array.from(
    { length: bytes.length & ~1 },
    (_, index) => bytes[index ^ 1] ?? 0,
  );
  return new TextDecoder('utf-16le').decode(swapped);
}
