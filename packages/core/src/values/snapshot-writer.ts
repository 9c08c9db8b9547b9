import { platform } from '../platform/index.js';
import { setMember, type Fields } from './members.js';
import type { Policy } from './policy.js';
import { Walker, type ValueWriter } from './walker.js';

/** Builds plain data that shares nothing with the caller's values. */
export class SnapshotWriter implements ValueWriter {
  size = 0;
  /** The last whole value that was written. */
  result: unknown;
  private readonly open: (Fields | unknown[])[] = [];
  private name = '';

  string(value: string): void {
    this.add(value, (value.length > 64 ? platform.utf8.sizeOf(value) : value.length) + 3);
  }

  number(value: number): void {
    this.add(value, value >= 0 && value < 10 && Number.isInteger(value) ? 2 : 8);
  }

  literal(value: boolean | null): void {
    this.add(value, 5);
  }

  beginObject(): void {
    this.begin({});
  }

  key(name: string): void {
    this.name = name;
    this.size += name.length + 3;
  }

  endObject(): void {
    this.open.pop();
  }

  beginArray(): void {
    this.begin([]);
  }

  endArray(): void {
    this.open.pop();
  }

  private begin(container: Fields | unknown[]): void {
    this.add(container, 3);
    this.open.push(container);
  }

  private add(value: unknown, size: number): void {
    this.size += size;
    const container = this.open.at(-1);
    if (container === undefined) this.result = value;
    else if (Array.isArray(container)) container.push(value);
    else setMember(container, this.name, value);
  }
}

/** A redacted, bounded copy of any value, as JSON's kinds of data. */
export function snapshotValue(value: unknown, policy: Policy): unknown {
  const writer = new SnapshotWriter();
  new Walker(writer, policy).value(value);
  return writer.result;
}
