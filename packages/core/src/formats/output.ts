import { platform } from '../platform/index.js';

/** What a format may know of the place to which its lines go. */
export interface Output {
  readonly terminal: boolean;
  /** Whether ANSI colours are wanted. */
  readonly color: boolean;
  /** The line ending, which the sink adds after each record. */
  readonly eol: string;
}

/** A file, or anything else that no person watches. */
export const PLAIN_OUTPUT: Output = { terminal: false, color: false, eol: '\n' };

/** Colour is for terminals. `NO_COLOR` and `TERM=dumb` refuse it, and `FORCE_COLOR` decides. */
export function consoleOutput(terminal: boolean, eol = '\n'): Output {
  const { env } = platform;
  const forced = env('FORCE_COLOR');
  if (env('NO_COLOR')) return { terminal, color: false, eol };
  if (forced) return { terminal, color: !/^(?:0|false)$/.test(forced), eol };
  return { terminal, color: terminal && env('TERM') !== 'dumb', eol };
}
