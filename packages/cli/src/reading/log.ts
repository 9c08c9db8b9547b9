import { errorCode, errorMessage } from '@log/core/extend';
import type { Segment } from './segment.js';

/** One log, with all the files that it spans. */
export interface Log {
  readonly path: string;
  /** Whether it is a pipe, whose lines must be passed on as they arrive. */
  readonly isStream: boolean;
  /**
   * The first call returns the whole log, oldest first. Later calls return what is new. Read the
   * segments before calling it again.
   */
  advance(): Promise<Segment[]>;
  close(): void;
}

/** Called when something cannot be read. Reading continues with the rest. */
export type OnProblem = (message: string) => void;

/** A writer that ended without closing its log, and whose journal has not been recovered. */
export interface DeadWriter {
  readonly log: string;
  readonly pid: number;
  readonly tid: number;
  /** The number of records in its journal. */
  readonly records: number;
  readonly damaged: boolean;
}

export interface Listener {
  readonly onProblem: OnProblem;
  /** Called for a problem that probably loses no record. Default: `onProblem`. */
  readonly onWarning?: OnProblem;
  readonly onDeadWriter?: (writer: DeadWriter) => void;
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission denied; try as the user that the program runs as',
};

export function cannotRead(path: string, error: unknown): string {
  return `cannot read ${path}: ${CAUSES[errorCode(error) ?? ''] ?? errorMessage(error)}`;
}

export async function advance(log: Log, onProblem: OnProblem): Promise<Segment[]> {
  try {
    return await log.advance();
  } catch (error) {
    onProblem(cannotRead(log.path, error));
    return [];
  }
}

/** Yields the lines of the segments in file order. */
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
