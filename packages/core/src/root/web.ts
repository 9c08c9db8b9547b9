import { needsNode } from '../errors/needs-node.js';
import type { TreeDefaults } from '../logger/tree.js';
import { browserArguments, createConsoleSink } from '../sinks/console-writer.js';

export const defaults: TreeDefaults = {
  // What `consoleSink()` gives in a browser, without the formats that it would bring into a bundle.
  createSink: () => createConsoleSink({}, browserArguments),
  createSystemReport: /* @__PURE__ */ needsNode('the option "systemReport"'),
};
