/** The most bytes that one UTF-16 unit takes in any format: `\u001b`. */
export const MAX_BYTES_PER_UNIT = 6;

/**
 * Cuts `text` between characters, and marks the cut, so that what is kept has at most `limit`
 * bytes of UTF-8 and takes at most `room` bytes once it is escaped.
 */
export function cutString(text: string, limit: number, room: number): string {
  if (text.length * 3 <= limit && text.length * MAX_BYTES_PER_UNIT <= room) return text;
  let kept = 0;
  while (kept < text.length) {
    const code = text.codePointAt(kept) ?? 0;
    const size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    limit -= size;
    room -= escapedSize(code, size);
    if (limit < 0 || room < 0) {
      return `${text.slice(0, kept)}…[cut: ${text.length - kept} more characters]`;
    }
    kept += size === 4 ? 2 : 1;
  }
  return text;
}

function escapedSize(code: number, size: number): number {
  if (code === 0x22 || code === 0x5c || code === 0x0a || code === 0x0d || code === 0x09) return 2;
  return needsUnicodeEscape(code) ? MAX_BYTES_PER_UNIT : size;
}

/** Control codes, line separators, overrides of text direction, and lone surrogates. */
export function needsUnicodeEscape(code: number): boolean {
  if (code < 0x2028) return code < 0x20 || (code >= 0x7f && code <= 0x9f);
  return code <= 0x202e || (code >= 0x2066 && code <= 0x2069) || (code >= 0xd800 && code <= 0xdfff);
}
