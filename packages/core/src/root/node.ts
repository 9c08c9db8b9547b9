import type { TreeDefaults } from '../logger/tree.js';
import { registerTree } from '../node/live-trees.js';
import { stdoutSink } from '../node/stdio-sinks.js';
import { createSystemReport } from '../node/system-report.js';
import { runPassedStarts } from '../node/workers.js';

// The builds for the web take `web.ts` or `edge.ts` in place of this file.

export const defaults: TreeDefaults = {
  createSink: () => stdoutSink(),
  createSystemReport,
  onFirstUse(tree) {
    registerTree(tree);
    runPassedStarts();
  },
};
