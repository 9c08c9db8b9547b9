import { BoundedCache } from '../cache/bounded-cache.js';
import { platform } from '../platform/index.js';
import type { SourceMapLookup } from '../platform/platform.js';
import { frameOutside, printedFrameOutside, type Boundary } from '../thread/stack.js';
import type { CallSite } from './log-record.js';

/**
 * A first argument `{ [STAMP]: { file, line, function } }` gives a record its call site with no
 * look at the stack. Compiled programs hold this key, so it never changes.
 */
export const STAMP: unique symbol = Symbol.for('@log/core/call-site');

export interface Stamp {
  readonly [STAMP]: CallSite;
}

/**
 * A function that a user's code calls, or several of which the first that is running counts. The
 * call site is the frame just outside it.
 */
export type Boundaries = Boundary | readonly Boundary[];

/** The call site in `value`, or `undefined` if that is no stamp. */
export function stampedSite(value: unknown): CallSite | undefined {
  try {
    const site = (value as Partial<Stamp> | null | undefined)?.[STAMP];
    return typeof site?.line === 'number' ? site : undefined;
  } catch {
    return undefined;
  }
}

const MAX_CACHED_SITES = 4096;
const MAX_CACHED_MAPS = 32;
const sites = new BoundedCache<string, CallSite>(MAX_CACHED_SITES);
const sourceMaps = new BoundedCache<string, SourceMapLookup | undefined>(MAX_CACHED_MAPS);
const FRAME = /^\s*at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/m;

/** What the build plugin would have passed, taken from the stack. */
export function captureStamp(boundary: Boundary): Stamp | undefined {
  const site = callerOf(boundary);
  return site && { [STAMP]: site };
}

/** Where a running boundary was called from, mapped to the original source. */
export function captureCallSite(boundaries: Boundaries): CallSite | undefined {
  if (typeof boundaries === 'function') return callerOf(boundaries);
  let site: CallSite | undefined;
  for (const boundary of boundaries) site ??= callerOf(boundary);
  return site;
}

function callerOf(boundary: Boundary): CallSite | undefined {
  const frame = frameOutside(boundary);
  const file = frame?.getFileName();
  if (!frame || !file) return undefined;

  const [line, column] = [frame.getLineNumber() ?? 0, frame.getColumnNumber() ?? 0];
  const key = `${file}:${line}:${column}`;
  let site = sites.get(key);
  if (site === undefined) {
    const name = frame.getFunctionName() ?? frame.getMethodName();
    const position = mapPosition(platform.toFilePath(file), line, column, boundary);
    site = Object.freeze(name ? { ...position, function: name } : position);

    sites.set(key, site);
  }
  return site;
}

/** Node.js or a test runner may map printed stacks already. If not, the map is read from disk. */
function mapPosition(file: string, line: number, column: number, boundary: Boundary): CallSite {
  const [, printedFile, printedLine, printedColumn] =
    FRAME.exec(printedFrameOutside(boundary)) ?? [];
  if (printedFile !== undefined) {
    const printed = { file: platform.toFilePath(printedFile), line: Number(printedLine) };
    if (printed.file !== file || printed.line !== line || Number(printedColumn) !== column) {
      return printed;
    }
  }
  if (!sourceMaps.has(file)) sourceMaps.set(file, platform.loadSourceMap(file));
  return sourceMaps.get(file)?.(line, column) ?? { file, line };
}
