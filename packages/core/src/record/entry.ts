import { platform } from '../platform/index.js';
import type { Identity } from '../platform/platform.js';
import { now } from '../time/clock.js';
import { ownMember, readMember, underscored, type Fields } from '../values/members.js';
import { ALREADY_REDACTED, type Policy } from '../values/policy.js';
import { SnapshotWriter } from '../values/snapshot-writer.js';
import { Walker } from '../values/walker.js';
import { NO_BINDINGS, type Bindings } from './bindings.js';
import type { CallSite, LogRecord } from './log-record.js';
import { isTagList, NO_TAGS } from './tags.js';

/**
 * A record while its call is under way. It points at the caller's own values, unredacted, so it
 * must not be kept, and `msg`, `bound` and `fields` may be read only through a `Walker`.
 */
export class Entry {
  msg = '';
  /** The fields of the tree, the context and the child. No name is also in `fields`. */
  bound: Bindings = NO_BINDINGS;
  /** The fields of the call. */
  fields: object | undefined = undefined;
  tags: readonly string[] = NO_TAGS;
  src: CallSite | undefined = undefined;
  private record: LogRecord | undefined = undefined;

  constructor(
    readonly level: string,
    readonly levelValue: number,
    readonly logger: string,
    readonly policy: Policy,
    readonly time: number = now(),
    readonly identity: Identity = platform.identity(),
  ) {}

  /** The way back from a record. With a `policy`, it is redacted anew. */
  static from(record: LogRecord, policy: Policy = ALREADY_REDACTED): Entry {
    const { level, levelValue, logger, time, pid, tid, hostname } = record;
    const entry = new Entry(level, levelValue, logger, policy, time, { pid, tid, hostname });
    entry.msg = record.msg;
    entry.fields = record.fields;
    entry.tags = record.tags;
    entry.src = record.src;
    if (policy === ALREADY_REDACTED) entry.record = record;
    return entry;
  }

  /** Walks the bound fields. `taken` holds the names that the format uses for its own keys. */
  walkBound(walker: Walker, taken?: readonly string[]): void {
    if (this.bound.names.length > 0) walker.members(this.bound.fields, taken, this.fields);
  }

  walkFields(walker: Walker, taken?: readonly string[]): void {
    if (this.fields !== undefined) walker.members(this.fields, taken, this.bound.fields);
  }

  /** Walks `tags` and `src`, which give way to a caller's field of the same name. */
  walkAdditions(walker: Walker): void {
    if (this.tags.length > 0) walker.member(this.freeName('tags'), this.tags);
    if (this.src !== undefined) walker.member(this.freeName('src'), this.src);
  }

  /** The redacted copy for users' code. It is made once, on demand. */
  snapshot(): LogRecord {
    return (this.record ??= this.takeSnapshot());
  }

  /** The caller's own value of a field. It is not redacted, so it must not be written. */
  rawField(name: string): unknown {
    return (this.fields && readMember(this.fields, name)) ?? this.bound.fields[name];
  }

  hasField(name: string): boolean {
    const { fields, bound } = this;
    if (bound.names.includes(name)) return true;
    return fields !== undefined && ownMember(fields, name) !== undefined;
  }

  private freeName(name: string): string {
    return this.hasField(name) ? underscored(name, this.fields, this.bound.fields) : name;
  }

  private takeSnapshot(): LogRecord {
    const writer = new SnapshotWriter();
    const walker = new Walker(writer, this.policy);
    walker.string(this.msg);
    const msg = writer.result as string;

    writer.beginObject();
    this.walkBound(walker);
    this.walkFields(walker);
    writer.endObject();
    const fields = writer.result as Fields;

    let tags = NO_TAGS;
    if (this.tags.length > 0) {
      walker.value(this.tags);
      tags = writer.result as string[];
    } else if (isTagList(fields.tags) && fields.tags.length > 0) {
      tags = fields.tags;
      delete fields.tags;
    }

    const { time, level, levelValue, logger, src } = this;
    const { pid, tid, hostname } = this.identity;
    const record = { time, level, levelValue, logger, msg, fields, tags, pid, tid, hostname };
    return src === undefined ? record : { ...record, src };
  }
}
