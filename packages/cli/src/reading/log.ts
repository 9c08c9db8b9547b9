import { describeThrown, errorCode } from '@log/core/internal';
import type { Segment } from './segment.js';

/** One log, with all the files that it spans. */
export interface Log {
  readonly path: string;
  /** Whether its lines must be passed on as they come. */
  readonly isStream: boolean;
  /** All of it, oldest first, and from then on what is new. Read that before the next call. */
  advance(): Promise<Segment[]>;
  close(): void;
}

/** Hears what could not be read. The reading goes on with the rest. */
export type OnProblem = (message: string) => void;

/** A writer that ended without closing its log, and whose journal has not been recovered. */
export interface DeadWriter {
  readonly log: string;
  readonly pid: number;
  readonly tid: number;
  /** How many wait in its journal. */
  readonly records: number;
  readonly damaged: boolean;
}

export interface Listener {
  readonly onProblem: OnProblem;
  /** Hears what most likely costs no record. Default: `onProblem`. */
  readonly onWarning?: OnProblem;
  readonly onDeadWriter?: (writer: DeadWriter) => void;
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission denied; try as the user that the program runs as',
};

export function cannotRead(path: string, error: unknown): string {
  return `cannot read ${path}: ${CAUSES[errorCode(error) ?? ''] ?? describeThrown(error)}`;
}

export async function advance(log: Log, onProblem: OnProblem): Promise<Segment[]> {
  try {
    return await log.advance();
  } catch (error) {
    onProblem(cannotRead(log.path, error));
    return [];
  }
}

/** The lines of the parts, in the order in which they stand there. */
export async function* linesOf(
  segments: readonly Segment[],
  onProblem: OnProblem,
): AsyncGenerator<readonly string[]> {
  for (const segment of segments) {
    try {
      for (const piece of segment.pieces({})) yield* piece;
    } catch (error) {
      onProblem(cannotRead(segment.path, error));
    }
  }
}
