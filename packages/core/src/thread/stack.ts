/** A function whose call may be under way. */
export type Boundary = (...args: never[]) => unknown;

type PrepareStackTrace = (target: object, frames: NodeJS.CallSite[]) => unknown;

/** The program's own settings of `Error`, while ours stand in for them. */
let saved: { prepareStackTrace?: PrepareStackTrace; stackTraceLimit: number } | undefined;
let holder: { stack?: unknown } = {};

/** The frame from which the newest running call of `boundary` was made. */
export function frameOutside(boundary: Boundary): NodeJS.CallSite | undefined {
  const frames = capture(boundary, giveFrames);
  return Array.isArray(frames) ? (frames[0] as NodeJS.CallSite | undefined) : undefined;
}

/** The same frame as the program would print it, and so perhaps mapped to the source. */
export function printedFrameOutside(boundary: Boundary): string {
  return String(capture(boundary));
}

/**
 * Whether a call of `body` is under way, or else the runtime cannot tell. A flag that `body` clears
 * in a `finally` is no proof of that, since the timeout of `vm` runs no `finally`. Ask only while
 * such a flag is set: this takes microseconds.
 */
export function isOnStack(body: Boundary): boolean {
  return frameOutside(body) !== undefined || frameOutside(isOnStack) === undefined;
}

function capture(boundary: Boundary, prepare?: PrepareStackTrace): unknown {
  restore();
  const { prepareStackTrace, stackTraceLimit } = Error as NonNullable<typeof saved>;
  saved = { prepareStackTrace, stackTraceLimit };
  // `Reflect.set`, because `Error` may be frozen.
  try {
    Reflect.set(Error, 'stackTraceLimit', 1);
    if (prepare) Reflect.set(Error, 'prepareStackTrace', prepare);
    // Not every browser has it.
    Error.captureStackTrace?.((holder = {}), boundary);
    return holder.stack;
  } finally {
    restore();
  }
}

function restore(): void {
  if (saved === undefined) return;
  Reflect.set(Error, 'stackTraceLimit', saved.stackTraceLimit);
  if (Reflect.get(Error, 'prepareStackTrace') === giveFrames) {
    Reflect.set(Error, 'prepareStackTrace', saved.prepareStackTrace);
  }
  saved = undefined;
}

function giveFrames(target: object, frames: NodeJS.CallSite[]): unknown {
  if (target === holder) return frames;
  // A capture was cut off, and this is the program's own error.
  const prepare = saved?.prepareStackTrace;
  restore();
  const heading = Error.prototype.toString.call(target);
  return prepare ? prepare(target, frames) : [heading, ...frames.map(String)].join('\n    at ');
}
