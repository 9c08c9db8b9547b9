import { needsNode } from '../errors/needs-node.js';

export { memorySink } from '../testing/memory-sink.js';

export const sinkConformance = /* @__PURE__ */ needsNode('sinkConformance()');
