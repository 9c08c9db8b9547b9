// What the machinery packages need beyond `@log/core/extend`. It is outside the compatibility
// promise, so a package that imports it pins core's exact version.

// The thread
export { platform } from './platform/index.js';
export { sleepSync, timers } from './platform/node-builtins.js';
export { onExit } from './thread/exit.js';
export { isLogging } from './thread/nesting.js';
export { isOnStack } from './thread/stack.js';
export { passToWorkers } from './node/workers.js';
export { now } from './time/clock.js';
export { TimeZone } from './time/time-zone.js';
export { formatTimestamp } from './time/timestamp.js';

// Errors, text and values
export { BoundedCache } from './cache/bounded-cache.js';
export { debug, reportToStderr } from './errors/diagnostics.js';
export { isError, isThenable, wrapError } from './errors/thrown.js';
export { show } from './options/check.js';
export { FORMAT_NAMES } from './options/rules.js';
export { cutString } from './strings/cut.js';
export { encodingOf } from './strings/decode-text.js';
export { escapeLines, quote } from './strings/escape.js';
export { consoleOutput } from './formats/output.js';
export { REDACTED } from './redaction/credentials.js';
export { setMember, underscored } from './values/members.js';
export { thoroughRedaction } from './values/thorough-redaction.js';

// Levels and trees
export { aBuiltInLevel, LevelTable } from './levels/level.js';
export { formatLevelSpec, lineage, parseLevelSpec, type LevelRule } from './levels/level-spec.js';
export { handleOf, treeOf, type TreeHandle } from './logger/handles.js';
export { liveTrees } from './node/live-trees.js';

// Records in the making
export { captureStamp, stampedSite } from './record/call-site.js';
export { currentUnitOfWork, runWithTags } from './record/context.js';
export { Entry } from './record/entry.js';
export { isSystemReport } from './record/note.js';
export { isTagList } from './record/tags.js';
export { packedSize, packEntry, unpackEntry } from './node/packed-entry.js';

// Sinks
export { OPTION_RULES } from './node/option-rules.js';
export { inspectSink } from './sinks/protocol.js';
export { wrapEntries, type InnerEntrySink } from './sinks/wrap-entries.js';

// Files
export { encodeWarning, type ByteHost, type ByteWriter, type EntryInfo } from './node/byte-sink.js';
export {
  createFolder,
  DEFAULT_FILE_MODE,
  openOrCreate,
  openStateFile,
  syncFolder,
} from './node/file/create.js';
export { closeQuietly, retryWhileHeld } from './node/file/descriptor.js';
export { flushThreshold, writerFor } from './node/file/durability.js';
export { fileByteSink } from './node/file/file-sink.js';
export { LineBatch, type Lines } from './node/file/line-batch.js';
export { LogFile } from './node/file/log-file.js';
export { PathTemplate } from './node/file/path-template.js';
export { templatedWriter } from './node/file/templated-writer.js';
