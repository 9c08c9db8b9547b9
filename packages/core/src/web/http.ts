import { needsNode } from '../errors/needs-node.js';

export { parseRequestId } from '../http/identifiers.js';
export { REQUEST_RULES } from '../http/options.js';

export const attachError = /* @__PURE__ */ needsNode('attachError()');
export const requestLogger = /* @__PURE__ */ needsNode('requestLogger()');
