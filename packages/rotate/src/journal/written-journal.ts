import { JournalFile } from './journal-file.js';
import { Journal } from './journal.js';
import {
  emptyJournal,
  FRAME_HEADER_LENGTH,
  FRAMED,
  HEADER_LENGTH,
  viewOf,
  writeFrameHeader,
  type JournalMetadata,
} from './layout.js';

let frame = new Uint8Array(0);
let frameWords = viewOf(frame);

/** Commits each line with one `write`. It needs no addon, and fails with an error and not a signal. */
export class WrittenJournal extends Journal {
  readonly kind = 'written';

  constructor(writer: string, path: string, capacity: number, metadata: JournalMetadata) {
    super(writer, new JournalFile(path, emptyJournal(FRAMED, HEADER_LENGTH), metadata), capacity);
  }

  commit(line: Uint8Array, time: number): boolean {
    const length = FRAME_HEADER_LENGTH + line.length;
    if (length > frame.length) growFrame(length);
    frame.set(line, FRAME_HEADER_LENGTH);
    writeFrameHeader(frameWords, line.length, (this.passed + this.added) | 0, time);
    const position = HEADER_LENGTH + this.added * FRAME_HEADER_LENGTH + this.size;
    try {
      this.file.write(frame, position, length);
    } catch (error) {
      this.noteFailure(error);
      if (!this.hasFrame(position, length)) return false;
    }
    this.add(line, time);
    return true;
  }

  /** What an earlier batch has left can complete a short write, and a recovery would take that. */
  private hasFrame(position: number, length: number): boolean {
    try {
      return this.file.read(position, length).equals(frame.subarray(0, length));
    } catch {
      return false;
    }
  }
}

function growFrame(length: number): void {
  const bytes = new Uint8Array(2 * length);
  frameWords = viewOf(bytes);
  frame = bytes;
}
