import { platform } from '../platform/index.js';
import { maskCredentials } from '../redaction/credentials.js';
import { escapeControls } from '../strings/escape.js';
import { errorMessage } from './thrown.js';

export interface ErrorDetails {
  /** The name of the sink that failed, where one did. */
  readonly sink?: string;
}

/** Hears of the logger's own failures, which are never thrown at the caller. */
export type ErrorHandler = (error: Error, details: ErrorDetails) => void;

const WINDOW_MS = 10_000;
const MESSAGES_PER_WINDOW = 10;

let windowStart = 0;
let suppressed = 0;
const reported = new Set<string>();

/**
 * The default `onError`: each message at most once in ten seconds, and ten messages in all. A count
 * of lost records is always shown.
 */
export function reportToStderr(error: unknown, { sink }: ErrorDetails): void {
  const message = (sink === undefined ? '' : `${sink}: `) + errorMessage(error);
  let suffix = '';
  const time = platform.wallClock();
  if (Math.abs(time - windowStart) >= WINDOW_MS) {
    if (suppressed > 0) suffix = ` (and ${suppressed} earlier errors not shown)`;
    windowStart = time;
    suppressed = 0;
    reported.clear();
  }
  const isLossCount = (error as { lost?: unknown } | null)?.lost !== undefined;
  if (!isLossCount && (reported.has(message) || reported.size >= MESSAGES_PER_WINDOW)) {
    suppressed++;
    return;
  }
  if (!isLossCount) reported.add(message);
  print(message + suffix);
}

/** Shows one of the logger's own decisions when `LOG_DEBUG` is set. */
export function debug(message: string): void {
  const setting = platform.env('LOG_DEBUG');
  if (setting && setting !== '0' && setting !== 'false') print(`debug: ${message}`);
}

function print(message: string): void {
  try {
    platform.printError(`@log: ${escapeControls(maskCredentials(message).slice(0, 2000))}`);
  } catch {
    // Nowhere is left to tell.
  }
}
