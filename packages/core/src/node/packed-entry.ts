import { writeBoundFields } from '../formats/bound-fields.js';
import { borrowScratch, returnScratch, type ByteBuffer } from '../formats/byte-buffer.js';
import { JsonWriter } from '../formats/json/json-writer.js';
import { platform } from '../platform/index.js';
import type { Identity } from '../platform/platform.js';
import { Entry } from '../record/entry.js';
import type { CallSite } from '../record/log-record.js';
import { ALREADY_REDACTED } from '../values/policy.js';
import { Walker } from '../values/walker.js';

// A packed record is its size, its time, and the items of a JSON array. It never leaves memory.
const TIME_AT = 4;
const ITEMS_AT = 12;

type Items = [
  level: string,
  levelValue: number,
  logger: string,
  msg: string,
  fields: object,
  rare?: { tags: string[]; src?: CallSite; identity?: Identity },
];

const NO_KEYS_TAKEN: readonly string[] = [];

/** Hands `keep` a record as bytes: redacted, with its values as they are now. It must copy them. */
export function packEntry(entry: Entry, keep: (record: Uint8Array) => void): void {
  const line = borrowScratch();
  try {
    write(entry, line);
    keep(line.view());
  } finally {
    returnScratch(line);
  }
}

function write(entry: Entry, line: ByteBuffer): void {
  line.reserve(ITEMS_AT);
  line.words.setFloat64(TIME_AT, entry.time, true);
  line.size = ITEMS_AT;
  const writer = new JsonWriter(line);
  writer.string(entry.level);
  writer.number(entry.levelValue);
  writer.string(entry.logger);
  const walker = new Walker(writer, entry.policy);
  walker.string(entry.msg);
  writer.beginObject();
  writeBoundFields(entry, walker, line, NO_KEYS_TAKEN);
  entry.walkFields(walker);
  writer.endObject();

  const foreign = entry.identity === platform.identity() ? undefined : entry.identity;
  if (entry.tags.length > 0 || entry.src !== undefined || foreign !== undefined) {
    writer.beginObject();
    writer.key('tags');
    walker.value(entry.tags);
    walker.member('src', entry.src);
    new Walker(writer, ALREADY_REDACTED).member('identity', foreign);
    writer.endObject();
  }
  writer.finish();
  line.words.setUint32(0, line.size, true);
}

/** The size of the packed record that starts at `start`. */
export function packedSize(bytes: Buffer, start: number): number {
  return bytes.readUInt32LE(start);
}

export function unpackEntry(bytes: Buffer, start: number): Entry {
  const items = bytes.toString('utf8', start + ITEMS_AT, start + packedSize(bytes, start));
  const [level, levelValue, logger, msg, fields, rare] = JSON.parse(`[${items}]`) as Items;
  const time = bytes.readDoubleLE(start + TIME_AT);
  const entry = new Entry(level, levelValue, logger, ALREADY_REDACTED, time, rare?.identity);
  entry.msg = msg;
  entry.fields = fields;
  entry.tags = rare?.tags ?? entry.tags;
  entry.src = rare?.src;
  return entry;
}
