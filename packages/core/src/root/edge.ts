import { encoderOf, encodeToText } from '../formats/format.js';
import { json } from '../formats/json/json.js';
import { PLAIN_OUTPUT } from '../formats/output.js';
import type { TreeDefaults } from '../logger/tree.js';
import { createConsoleSink } from '../sinks/console-writer.js';
import { defaults as web } from './web.js';

export const defaults: TreeDefaults = {
  // What `consoleSink()` gives on an edge runtime, without the other formats.
  createSink() {
    const encode = encoderOf(json(), PLAIN_OUTPUT);
    return createConsoleSink({}, (entry) => [encodeToText(encode, entry)]);
  },
  createSystemReport: web.createSystemReport,
};
