import { errorMessage } from '@log/core/extend';
import { setMember } from '@log/core/internal';
import { fixedLengthReader, type FixedLengthReader, type FixedLengthRecord } from '@log/rotate';
import type { Fields } from '../parsing/fields.js';
import { decode, type Chunks } from './decode.js';
import { splitLines } from './split.js';

const BATCH_RECORDS = 256;
const FIELD = 'field.';

/** Converts fixed-length records to JSON lines, so that the later stages need no special case. */
function* fixedLengthTexts(records: Iterable<FixedLengthRecord>): Generator<string[]> {
  const batch: string[] = [];
  for (const record of records)
    if (batch.push(textOf(record)) === BATCH_RECORDS) yield batch.splice(0);
  yield batch;
}

/** Buffers the whole stream first, because the oldest record can be anywhere in the file. */
export async function* fixedLengthStream(chunks: Chunks): AsyncGenerator<string[]> {
  const all: Buffer[] = [];
  for await (const chunk of chunks) all.push(chunk);
  const bytes = Buffer.concat(all);
  yield* recordsOrRawLines(
    () => fixedLengthReader(bytes).records(),
    () => splitLines([bytes]),
  );
}

/** Yields the records. If the file is damaged, it yields the raw lines and then throws. */
async function* recordsOrRawLines(
  records: () => Iterable<FixedLengthRecord>,
  lines: () => AsyncIterable<string[]>,
): AsyncGenerator<string[]> {
  try {
    yield* fixedLengthTexts(records());
  } catch (error) {
    yield* lines();
    throw new Error(`${errorMessage(error)}, so its lines are taken as they stand`, {
      cause: error,
    });
  }
}

/** Follows a fixed-length file while it is written, and remembers the last record it has read. */
export class FixedLengthFollower {
  private last: FixedLengthRecord | undefined;
  private isDamaged = false;

  constructor(
    private readonly path: string,
    private readonly onGap: (cause: string) => void,
  ) {}

  /** Yields the new records. `bytes` is the whole file, and is read only if the file is damaged. */
  async *advance(bytes: Chunks): AsyncGenerator<string[]> {
    if (this.isDamaged) return;
    yield* recordsOrRawLines(
      () => this.newRecords(fixedLengthReader(this.path)),
      () => {
        this.isDamaged = true;
        return splitLines(decode(bytes));
      },
    );
  }

  private *newRecords(reader: FixedLengthReader): Generator<FixedLengthRecord> {
    if (this.last !== undefined && wasEmptied(reader, this.last)) {
      this.onGap('it was emptied; look for its last records in its archive');
      this.last = undefined;
    }
    for (const record of reader.records(this.last?.number)) {
      if (record.number > (this.last?.number ?? Infinity) + 1) this.onGap('they were overwritten');
      yield (this.last = record);
    }
  }
}

function wasEmptied(reader: FixedLengthReader, last: FixedLengthRecord): boolean {
  const [found] = reader.records(last.number - 1);
  return found === undefined || (found.number === last.number && textOf(found) !== textOf(last));
}

function textOf(record: FixedLengthRecord): string {
  const { date, time, offset = '', level, pid, tid, hostname, file, line, tags } = record;
  const cells = Object.entries(record).filter(([name, cell]) => name !== 'number' && cell !== '');
  if (date === undefined && !level) return cells.map(([, cell]) => cell).join('  ');
  const data: Fields = {
    time: date === undefined || time === undefined ? (date ?? time) : `${date}T${time}${offset}`,
    level,
    pid: pid && Number(pid),
    tid: tid && Number(tid),
    hostname,
    logger: record.module || undefined,
    msg: record.description ?? '',
    fn: record.procedure || undefined,
    tags: tags ? tags.split(',') : undefined,
    ...(file && line ? { src: { file, line: Number(line) } } : {}),
  };
  if (!data.src) Object.assign(data, { file: file || undefined, line: line || undefined });
  for (const [name, cell] of cells) {
    if (!name.startsWith(FIELD)) continue;
    const key = name.slice(FIELD.length);
    setMember(data, data[key] === undefined ? key : `_${key}`, cell);
  }
  return JSON.stringify(data);
}
