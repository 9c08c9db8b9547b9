/** Bytes, or text such as `'512KB'`, `'10 MB'` or `'1GiB'`. KB is 1,000 bytes and KiB 1,024. */
export type Size = number | string;

const SIZE = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])(i?)b|b)?$/i;

/**
 * The bytes of a `Size`, or NaN. `'10M'` gives NaN too, since tools disagree on what it means.
 *
 * @example
 * ```ts
 * import { parseSize } from '@log/core/extend';
 *
 * parseSize('512KiB'); // 524288
 * ```
 */
export function parseSize(size: unknown): number {
  if (typeof size === 'number') return size === Math.floor(size) ? size : NaN;
  const match = typeof size === 'string' ? SIZE.exec(size.trim()) : null;
  if (!match) return NaN;
  const [, amount, prefix, binary] = match;
  if (prefix === undefined) return parseSize(Number(amount));
  const power = 'kmgt'.indexOf(prefix.toLowerCase()) + 1;
  return Math.round(Number(amount) * (binary ? 1024 : 1000) ** power);
}
