import type { SendFailure } from './transport.js';

const FAILURE_KINDS: readonly unknown[] = ['retry', 'bad-record', 'refused', 'partial'];

/**
 * The failure that the result of a `send` stands for, if any. A `send` that hands on its client's
 * own result, such as Kafka's metadata, has succeeded, unless that result says otherwise.
 */
export function asFailure(result: unknown): SendFailure | undefined {
  const { kind, error, ok, status } = Object(result) as Record<string, unknown>;
  if (FAILURE_KINDS.includes(kind)) return result as SendFailure;
  if (error) return { kind: 'retry', error };
  if (ok !== false) return undefined;
  const problem = typeof status === 'number' ? `HTTP ${status}` : 'the answer is not ok';
  return { kind: 'retry', error: new Error(problem) };
}
