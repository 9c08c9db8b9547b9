/** The trace that a request belongs to, and the caller's span in it. */
export interface TraceParent {
  readonly traceId: string;
  readonly spanId: string;
}

/** Admits what proxies and tracers send, and nothing that needs quoting or is a list. */
const REQUEST_ID = /^[\w.:;@+=/|~-]{1,128}$/;

/** W3C Trace Context. Ids of zeros and version `ff` are invalid; only later versions may go on. */
const TRACE_PARENT =
  /^(?!ff|00.{53}.)[\da-f]{2}-(?!0{32})([\da-f]{32})-(?!0{16})([\da-f]{16})-[\da-f]{2}(?:-|$)/;

/**
 * Returns `value` if it is a valid `reqId`: 1 to 128 letters, digits and `_.:;@+=/|~-`.
 *
 * @example
 * ```ts
 * import { parseRequestId } from '@log/core/http';
 *
 * parseRequestId('f3a1-07'); // 'f3a1-07'
 * parseRequestId('two words'); // undefined
 * ```
 */
export function parseRequestId(value: unknown): string | undefined {
  return typeof value === 'string' && REQUEST_ID.test(value) ? value : undefined;
}

export function parseTraceParent(header: unknown): TraceParent | undefined {
  if (typeof header !== 'string') return undefined;
  const [, traceId, spanId] = TRACE_PARENT.exec(header) ?? [];
  return traceId && spanId ? { traceId, spanId } : undefined;
}
