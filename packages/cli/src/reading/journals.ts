import { basename } from 'node:path';
import { errorCode } from '@log/core/extend';
import { readJournals, type JournalContents } from '@log/rotate';
import type { RawLines } from '../parsing/line.js';
import { cannotRead, type Listener } from './log.js';
import type { Segment } from './segment.js';

/** Reads a log's journals, and filters out the same lines when they later reach the log. */
export class Journals {
  private readonly seen = new Set<string>();
  /** Counts the lines that were shown from a journal and have not yet appeared in the log. */
  private readonly shown = new Map<string, number>();

  constructor(
    private readonly path: string,
    private readonly listener: Listener,
  ) {}

  /** Call this after taking the sizes of the log's files, so that no line is read from both. */
  read(): JournalContents[] {
    try {
      return readJournals(this.path).filter(({ path }) => !this.seen.has(path));
    } catch (error) {
      // Only its owner can read a journal, while a group may read the log, so EACCES is a warning.
      const { onProblem, onWarning = onProblem } = this.listener;
      const report = errorCode(error) === 'EACCES' ? onWarning : onProblem;
      report(cannotRead(`the journals of ${this.path}`, error));
      return [];
    }
  }

  take(journal: JournalContents): Segment[] {
    const { path, pid, tid, lines, alive, damaged } = journal;
    this.seen.add(path);
    if (!alive)
      this.listener.onDeadWriter?.({ log: this.path, pid, tid, records: lines.length, damaged });
    // A record in the text format may have several lines.
    const texts = lines.flatMap((line) => line.split(/\r?\n/));
    for (const text of texts) this.shown.set(text, (this.shown.get(text) ?? 0) + 1);
    if (texts.length === 0) return [];
    const name = `${basename(this.path)}.journal-${pid}-${tid}.log`;
    return [{ path, name, size: 0, pieces: () => [[texts]] }];
  }

  /** Returns the segment without the lines that were already shown from a journal. */
  withoutShown(segment: Segment): Segment {
    if (this.shown.size === 0) return segment;
    const filter = (piece: RawLines): RawLines => this.filter(piece);
    return {
      ...segment,
      *pieces(options) {
        for (const piece of segment.pieces(options)) yield filter(piece);
      },
    };
  }

  private async *filter(piece: RawLines): AsyncGenerator<string[]> {
    for await (const batch of piece) yield batch.filter((text) => !this.consumeShown(text));
  }

  private consumeShown(text: string): boolean {
    const count = this.shown.get(text) ?? 0;
    if (count > 1) this.shown.set(text, count - 1);
    else this.shown.delete(text);
    return count > 0;
  }
}
