import { needsNode } from '../errors/needs-node.js';
import { encoderOf } from '../formats/format.js';
import { json } from '../formats/json/json.js';
import { PLAIN_OUTPUT } from '../formats/output.js';
import type { TreeDefaults } from '../logger/tree.js';
import { platform } from '../platform/index.js';
import { createConsoleSink } from '../sinks/console-writer.js';

export const defaults: TreeDefaults = {
  createSink() {
    const isBrowser = platform.consoleKind() === 'browser';
    return createConsoleSink({}, isBrowser ? undefined : encoderOf(json(), PLAIN_OUTPUT));
  },
  createSystemReport: needsNode('the option "systemReport"'),
};
