import { encoderOf, type Encoder } from '../../formats/format.js';
import { json } from '../../formats/json/json.js';
import { PLAIN_OUTPUT } from '../../formats/output.js';
import type { CallSite, LogRecord } from '../../record/log-record.js';
import { isTagList, NO_TAGS } from '../../record/tags.js';
import type { Transport } from './transport.js';

// A record waits in the queue as one line of text: its level's value, its JSON line and perhaps an
// annotation as a JSON string, with tabs between them. JSON holds no raw tab or line feed. A log
// call thus costs what a line in a file does, and the queue's size is the memory that it takes.

/** What the JSON format writes. */
interface JsonLine {
  readonly time: string;
  readonly level: string;
  readonly pid: number;
  readonly tid: number;
  readonly hostname: string;
  readonly logger?: string;
  readonly msg: string;
  readonly [field: string]: unknown;
}

export type QueuedRecord = [levelValue: string, line: string, annotation?: string];

export const LINE_FEED = 0x0a;

export function queuedRecordEncoder(transport: Transport): Encoder {
  const encodeLine = encoderOf(json(), PLAIN_OUTPUT);
  const openings: string[] = [];
  return (entry, record) => {
    record.ascii((openings[entry.levelValue] ??= `${entry.levelValue}\t`));
    encodeLine(entry, record);
    const annotation = transport.annotate?.();
    if (typeof annotation === 'string') record.text(`\t${JSON.stringify(annotation)}`);
    record.byte(LINE_FEED);
  };
}

/** Reads whole records, each with its line feed. */
export function splitQueuedRecords(text: string): QueuedRecord[] {
  const records: QueuedRecord[] = [];
  for (let start = 0; start < text.length;) {
    const lineStart = text.indexOf('\t', start) + 1;
    const end = text.indexOf('\n', lineStart);
    const levelValue = text.slice(start, lineStart - 1);
    const lineEnd = text[end - 1] === '"' ? text.lastIndexOf('\t', end) : end;
    const annotation = lineEnd < end ? text.slice(lineEnd + 1, end) : undefined;
    records.push([levelValue, text.slice(lineStart, lineEnd), annotation]);
    start = end + 1;
  }
  return records;
}

/** The way back. A field that is named like a built-in key keeps its leading underscore. */
export function toLogRecord(levelValue: number, line: string): LogRecord {
  const parsed = JSON.parse(line) as JsonLine;
  const { time: stamp, level, pid, tid, hostname, logger = '', msg, ...rest } = parsed;
  const fields: Record<string, unknown> = rest;
  const time = Date.parse(stamp) + Number(stamp.slice(-4, -1)) / 1e3;
  const tags = isTagList(fields.tags) && fields.tags.length > 0 ? fields.tags : NO_TAGS;
  if (tags !== NO_TAGS) delete fields.tags;
  const record = { time, level, levelValue, logger, msg, fields, tags, pid, tid, hostname };
  const { src } = fields;
  if (!isCallSite(src)) return record;
  delete fields.src;
  return { ...record, src };
}

function isCallSite(value: unknown): value is CallSite {
  if (typeof value !== 'object' || value === null) return false;
  const { file, line, function: name = '', ...others } = value as Record<string, unknown>;
  const hasTypes = typeof file === 'string' && typeof line === 'number' && typeof name === 'string';
  return hasTypes && Object.keys(others).length === 0;
}
