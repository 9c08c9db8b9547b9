import { getLogger, type LevelName, type Logger } from '@log/core';
import { checkOptions, is, logCall } from '@log/core/extend';
import { isLogging } from '@log/core/internal';
import { isEchoOf, logFrom } from './echo.js';

export interface CaptureConsoleOptions {
  /** Default: `getLogger('console')`. */
  logger?: Logger;
}

/** Node.js prints `table`, `count`, `group`, `assert` and the timers through these. */
const METHODS = {
  trace: 'debug',
  debug: 'debug',
  log: 'info',
  info: 'info',
  dir: 'info',
  dirxml: 'info',
  warn: 'warn',
  error: 'error',
} as const satisfies Partial<Record<keyof Console, LevelName>>;

type MethodName = keyof typeof METHODS;
type Method = (...args: unknown[]) => void;

/**
 * Turns this thread's console calls into records. What a sink itself prints goes to the real
 * console. Returns a function that ends the capture.
 *
 * @example
 * ```ts
 * import { captureConsole } from '@log/debug';
 *
 * const stop = captureConsole();
 * console.warn('disk is %d%% full', 91); // a record of the logger "console"
 * stop();
 * ```
 */
export function captureConsole(options: CaptureConsoleOptions = {}): () => void {
  checkOptions('captureConsole', options, { logger: is.logger });
  const logger = options.logger ?? getLogger('console');
  const methods: Record<MethodName, Method> = console as Record<MethodName, Method>;
  let isCapturing = true;

  const restorers = (Object.keys(METHODS) as MethodName[]).map((name) => {
    const original = methods[name];
    const level = METHODS[name];
    function captured(...args: unknown[]): void {
      if (!isCapturing || isLogging() || isEchoOf(console)) return original.apply(console, args);
      if (!logger.isLevelEnabled(level)) return;
      logFrom(console, () => logCall(logger, level, logArguments(name, args, captured), captured));
    }
    methods[name] = captured;
    // Whoever has wrapped it since keeps their wrapper, which now reaches the original.
    return () => methods[name] === captured && (methods[name] = original);
  });

  return () => {
    isCapturing = false;
    for (const restore of restorers) restore();
  };
}

function logArguments(name: MethodName, args: unknown[], boundary: Method): unknown[] {
  if (name === 'trace') {
    const trace = { name: 'Trace', stack: '' };
    Error.captureStackTrace(trace, boundary);
    return [...args, { stack: trace.stack }];
  }
  // The second argument of `dir` says how to print the first.
  const shown = name === 'dir' ? args.slice(0, 1) : args;
  // A logger would call a lone function.
  return shown.length === 1 && typeof shown[0] === 'function' ? ['%s', shown[0]] : shown;
}
