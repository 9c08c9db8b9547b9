import type { ByteHost } from '../byte-sink.js';
import { bytesWrittenBefore } from './descriptor.js';
import { SingleLine, type Lines } from './line-batch.js';

/** Somewhere to append whole lines. */
export interface Destination {
  readonly eol: string;
  /** Writes all the bytes, or throws as `writeFully` does. A line that it tears, it ends later. */
  append(bytes: Uint8Array): void;
}

/** Where batches and single lines go. */
export interface LineTarget {
  /** Writes the lines and drops them. If it throws, those that are not written stay. */
  drain(lines: Lines): void;
  close?(): unknown;
}

/** Writes the first `count` lines and drops them. A line that was torn stays, to go again whole. */
export function appendLines(destination: Destination, lines: Lines, count: number): void {
  try {
    destination.append(lines.view(count));
  } catch (error) {
    // A line that lacks only its ending will get one, so to write it again would double it.
    const written = bytesWrittenBefore(error);
    const whole = written === 0 ? 0 : lines.countWithin(written + destination.eol.length);
    lines.drop(Math.min(whole, count));
    throw error;
  }
  lines.drop(count);
}

/** Takes the whole line or throws, as `ByteWriter.write` must. */
export function writeLine(
  target: LineTarget,
  line: Uint8Array,
  time: number,
  host: ByteHost,
): void {
  const lines = new SingleLine(line, time);
  try {
    target.drain(lines);
  } catch (error) {
    if (lines.count > 0) throw error;
    host.fail(error);
  }
}

/** Linux keeps a write to a pipe in one piece only up to this size. */
const PIPE_BUF = 4096;

/** How many lines may go in one write, so that other writers of a pipe cannot tear a short one. */
export function countForOneWrite(lines: Lines, isPipe: boolean): number {
  return isPipe ? Math.max(lines.countWithin(PIPE_BUF), 1) : lines.count;
}
