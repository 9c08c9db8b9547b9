import { sharedValue } from './keys.js';
import { isOnStack, type Boundary } from './stack.js';

/** The log calls under way on this thread: a getter, a filter or a sink may itself log. */
export const nesting = sharedValue<{ depth: number; body: Boundary }>('nesting', () => ({
  depth: 0,
  /** The function in which the outermost of them does its work. */
  body: isOnStack,
}));

/** How many log calls are under way. One that was cut off, and so never ended, does not count. */
export function currentDepth(): number {
  if (nesting.depth > 0 && !isOnStack(nesting.body)) nesting.depth = 0;
  return nesting.depth;
}

/** Whether a log call is under way, so that the caller is a sink, a filter or a getter. */
export function isLogging(): boolean {
  return currentDepth() > 0;
}

export function runAsLogCall(work: () => void): void {
  const depth = currentDepth();
  if (depth === 0) nesting.body = work;
  nesting.depth = depth + 1;
  try {
    work();
  } finally {
    nesting.depth = depth;
  }
}
