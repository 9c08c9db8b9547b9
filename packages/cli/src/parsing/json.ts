import type { Fields } from './fields.js';
import type {} from '@log/core/internal';
import { isFields } from './record.js';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

/** Parses a line that holds a JSON object. An integer too large for a number becomes a string. */
export function readJson(text: string): Fields | undefined {
  if (!text.startsWith('{') || !text.endsWith('}')) return undefined;
  try {
    let data: unknown = JSON.parse(text);
    if (holdsHugeNumber(data)) {
      data = JSON.parse(text.replace(STRING_OR_NUMBER, quoteIfRounded));
    }
    return isFields(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

function holdsHugeNumber(value: unknown): boolean {
  if (typeof value === 'number') return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (typeof value !== 'object') return false;
  if (Array.isArray(value)) return value.some(holdsHugeNumber);
  for (const name in value) if (holdsHugeNumber((value as Fields)[name])) return true;
  return false;
}

function quoteIfRounded(token: string): string {
  return /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
}
