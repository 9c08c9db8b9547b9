export * from './portable.js';

// What needs Node.js. Each function here has a stand-in in `web/index.ts`.
export { stderrSink, stdoutSink, type ConsoleSinkOptions } from './node/stdio-sinks.js';
export { streamSink, type StreamSinkOptions } from './node/stream-sink.js';
export { fileSink, type FileSinkOptions } from './node/file/file-sink.js';
export type { Durability } from './node/file/durability.js';
export { logDirectory } from './node/log-directory.js';
export { systemReport, type SystemReport } from './node/system-report.js';
export { captureCrashes } from './aids/capture-crashes.js';
export { enabledByFile, type EnabledByFileOptions } from './aids/enabled-by-file.js';
export { levelFromArgv, type LevelFromArgvOptions } from './aids/level-from-argv.js';
