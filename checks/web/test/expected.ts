import { runCalls } from '../fixtures/calls.js';

/** What the shared calls give on Node.js, after the way through JSON that the others take. */
export const ON_NODE = JSON.parse(JSON.stringify(runCalls()));

export function needsNode(name) {
  return `@log/core: ${name} needs Node.js, and this code was built for a browser or an edge runtime`;
}
