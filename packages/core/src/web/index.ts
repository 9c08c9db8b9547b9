import { needsNode } from '../errors/needs-node.js';

export * from '../portable.js';

export const stdoutSink = /* @__PURE__ */ needsNode('stdoutSink()');
export const stderrSink = /* @__PURE__ */ needsNode('stderrSink()');
export const streamSink = /* @__PURE__ */ needsNode('streamSink()');
export const fileSink = /* @__PURE__ */ needsNode('fileSink()');
export const logDirectory = /* @__PURE__ */ needsNode('logDirectory()');
export const systemReport = /* @__PURE__ */ needsNode('systemReport()');
export const captureCrashes = /* @__PURE__ */ needsNode('captureCrashes()');
export const enabledByFile = /* @__PURE__ */ needsNode('enabledByFile()');
export const levelFromArgv = /* @__PURE__ */ needsNode('levelFromArgv()');
