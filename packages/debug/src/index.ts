// Holding records back
export { flightRecorder } from './holding/flight-recorder.js';
export type { FlightRecorderOptions } from './holding/flight-recorder-options.js';
export { trap, type Trap, type TrapOptions } from './holding/trap.js';
export { throttle } from './throttle.js';
export type { ThrottleOptions } from './throttle-options.js';

// Marks in the code
export type { Target } from './target.js';
export { check } from './marks/check.js';
export { here } from './marks/here.js';
export { milestone } from './marks/milestone.js';

// Choosing what to see
export { tagFilter, withTags, type TagFilterOptions } from './tags.js';
export { debugFlag, listFlags, setFlag, type DebugFlag, type DebugFlagOptions } from './flags.js';

// Dumps
export { hexdump, type HexdumpOptions } from './dumps/hexdump.js';
export { dumpVector, type DumpVectorOptions, type Vector } from './dumps/dump-vector.js';

// Others' output
export { captureConsole, type CaptureConsoleOptions } from './capture/capture-console.js';
export { lineStream, type LineStreamOptions } from './capture/line-stream.js';
