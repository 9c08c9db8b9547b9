import { basename } from 'node:path';
import type { RawLines } from '../parsing/line.js';
import { advance, cannotRead, type Log, type OnProblem } from '../reading/log.js';
import type { Segment } from '../reading/segment.js';
import { select, type Selection } from '../selecting/selection.js';
import type { BundleProgress } from './options.js';
import type { Scrubber } from './scrubber.js';
import type { StoredLog, BlockStore } from './block-store.js';

export interface CollectOptions {
  readonly store: BlockStore;
  readonly scrubber: Scrubber;
  readonly range: Selection | undefined;
  /** The number of characters in a block. Old records are dropped one block at a time. */
  readonly blockLength: number;
  readonly onProblem: OnProblem;
  readonly onProgress: (progress: BundleProgress) => void;
}

/** Fills the store with the logs' redacted lines, newest first, until it is full. */
export async function collect(logs: readonly Log[], options: CollectOptions): Promise<void> {
  const { store, onProblem, onProgress } = options;
  const found: { log: Log; segments: Segment[] }[] = [];
  for (const log of logs) found.push({ log, segments: await advance(log, onProblem) });
  const total = found.flatMap(({ segments }) => segments).reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  const onBytes = (count: number): void =>
    onProgress({ step: 'reading', done: (done += count), total });

  const taken = new Set<string>();
  for (const { log, segments } of found) {
    const storedLog = store.addLog(log.path);
    const prefix = freePrefix(segments.map(nameOf), taken);
    for (const segment of segments.toReversed()) {
      if (storedLog.isTruncated) break;
      try {
        for (const piece of segment.pieces({ fromEnd: true, onBytes })) {
          await addPiece(piece, storedLog, `logs/${prefix}${nameOf(segment)}`, options);
          if (storedLog.isTruncated) break;
        }
      } catch (error) {
        onProblem(cannotRead(segment.path, error));
      }
    }
  }
}

async function addPiece(
  piece: RawLines,
  storedLog: StoredLog,
  name: string,
  options: CollectOptions,
): Promise<void> {
  const { store, scrubber, range, blockLength } = options;
  const block: string[] = [];
  let length = 0;
  store.beginPiece(storedLog);
  try {
    for await (const batch of range === undefined ? piece : within(piece, range)) {
      for (const text of batch) {
        block.push(scrubber.line(text));
        length += text.length;
        if (length < blockLength) continue;
        await store.add(storedLog, name, block.splice(0));
        length = 0;
      }
    }
  } finally {
    await store.add(storedLog, name, block);
  }
}

async function* within(piece: RawLines, range: Selection): AsyncGenerator<string[]> {
  for await (const batch of select(piece, range)) yield batch.map(({ text }) => text);
}

/** Returns a file name that has no folder and is valid on every operating system. */
function nameOf({ path, name = basename(path) }: Segment): string {
  return name.replace(/(?<=.)\.gz$/, '').replace(/[\p{C}\\/:*?"<>|]|^\.+/gu, '_');
}

/**
 * Returns a prefix that keeps these names apart from those of earlier logs. All files of a log get
 * the same prefix, so that they are still recognised as one log.
 */
function freePrefix(names: readonly string[], taken: Set<string>): string {
  for (let number = 1; ; number++) {
    const prefix = number === 1 ? '' : `${number}-`;
    const wanted = names.map((name) => (prefix + name).toLowerCase());
    if (wanted.some((name) => taken.has(name))) continue;
    for (const name of wanted) taken.add(name);
    return prefix;
  }
}
