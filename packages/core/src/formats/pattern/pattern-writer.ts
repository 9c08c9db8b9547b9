import { Entry } from '../../record/entry.js';
import { REDACTED } from '../../redaction/credentials.js';
import { cutString } from '../../strings/cut.js';
import { ownMember, type Fields } from '../../values/members.js';
import { SnapshotWriter } from '../../values/snapshot-writer.js';
import { Walker } from '../../values/walker.js';
import { writeBoundFields } from '../bound-fields.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { lineLimit, LogfmtWriter, writeUnquoted } from '../logfmt/logfmt-writer.js';

/** A pattern has no keys of its own that a field could clash with. */
const TAKEN: readonly string[] = [];

/** Writes the caller's values into one line, redacted and within the record's limits. */
export class PatternWriter {
  readonly entry: Entry;
  private readonly writer: LogfmtWriter;
  private readonly walker: Walker;

  constructor(
    entry: Entry,
    readonly line: ByteBuffer,
  ) {
    // Only the snapshot tells a call's own tags from its fields.
    this.entry = entry.hasField('tags') ? Entry.from(entry.snapshot()) : entry;
    this.writer = new LogfmtWriter(line);
    this.walker = this.writer.walker(this.entry.policy, lineLimit(entry.policy));
  }

  text(text: string): void {
    this.writer.isUnquoted = true;
    this.walker.string(text);
    this.writer.isUnquoted = false;
  }

  /** Every field, as logfmt. */
  fields(): void {
    const { entry, line, walker } = this;
    const start = line.size;
    writeBoundFields(entry, walker, line, TAKEN);
    entry.walkFields(walker);
    // The space after the last pair.
    if (line.size > start) line.size--;
  }

  /** One field: that with the whole name, else the one that `path` leads to. */
  field(name: string, path: readonly string[]): void {
    let value = this.copyOf(name);
    if (value === undefined && path.length > 1) {
      value = path.slice(1).reduce(memberOf, this.copyOf(path[0] ?? ''));
    }
    if (value === undefined) return;
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    writeUnquoted(this.line, cutString(text, Infinity, this.walker.room));
  }

  /** Redaction goes by the names on the way to a value, so the walk starts at the top. */
  private copyOf(name: string): unknown {
    const { fields, bound, policy } = this.entry;
    let value = fields && ownMember(fields, name);
    if (value === undefined) value = ownMember(bound.fields, name);
    if (value === undefined) return undefined;
    const writer = new SnapshotWriter();
    writer.beginObject();
    new Walker(writer, policy).member(name, value, 'value');
    return (writer.result as Fields).value;
  }
}

function memberOf(value: unknown, name: string): unknown {
  if (value === REDACTED) return value;
  const isThere = typeof value === 'object' && value !== null && Object.hasOwn(value, name);
  return isThere ? (value as Fields)[name] : undefined;
}
