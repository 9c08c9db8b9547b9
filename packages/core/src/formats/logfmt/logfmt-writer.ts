import { escapeControls } from '../../strings/escape.js';
import { lazyRegExp } from '../../strings/lazy-regexp.js';
import { ALREADY_REDACTED, type Policy } from '../../values/policy.js';
import { Walker, type ValueWriter } from '../../values/walker.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { JsonWriter } from '../json/json-writer.js';

const [SPACE, DOT, EQUALS, DELETE] = [0x20, 0x2e, 0x3d, 0x7f];

/** From this length on, the native encoder repays the cost of calling it. */
const NATIVE_FROM = 96;
const MAX_SNAPSHOT_LINE_BYTES = 32 * 1024 * 1024;
const NOT_IN_A_KEY = lazyRegExp(String.raw`[\s\p{C}="\\\ufffd]`, 'g');

/** For each ASCII code, 1 if it can stand outside quotes. */
const BARE = Uint8Array.from({ length: DELETE }, (_, code) =>
  Number(code > SPACE && !'="\\'.includes(String.fromCharCode(code))),
);

/** An open object or array. Its path, such as `user.roles.`, stands in the line already. */
interface Container {
  readonly pathStart: number;
  readonly pathEnd: number;
  /** The next item's index; -1 in an object. */
  index: number;
  readonly outer: Container | undefined;
}

/** Writes `key=value ` for every leaf of a value, with the path to the leaf as its key. */
export class LogfmtWriter implements ValueWriter {
  /** While set, a string is running text: it has no quotes, and no space after it. */
  isUnquoted = false;
  private readonly json: JsonWriter;
  private container: Container | undefined = undefined;
  private pairStart = 0;

  constructor(private readonly line: ByteBuffer) {
    this.json = new JsonWriter(line);
  }

  /** A walk into this writer that may add `limit` bytes to the line. */
  walker(policy: Policy, limit: number = lineLimit(policy)): Walker {
    return new Walker(this, policy, this.line.size + limit - policy.limits.record);
  }

  /** It counts the path twice over: for the next pair, and for the mark of a cut after that. */
  get size(): number {
    const { line, container } = this;
    return line.size + (container ? 2 * (container.pathEnd - container.pathStart) : 0);
  }

  key(name: string): void {
    this.beginPair();
    if (writeBare(this.line, name, EQUALS)) return;
    this.line.text(`${name.replace(NOT_IN_A_KEY(), '_') || '_'}=`);
  }

  string(value: string): void {
    if (this.isUnquoted) return writeUnquoted(this.line, value);
    this.beginValue();
    if (writeBare(this.line, value, SPACE)) return;
    this.json.string(value);
    this.replaceLast(SPACE);
  }

  number(value: number): void {
    this.beginValue();
    this.json.number(value);
    this.replaceLast(SPACE);
  }

  literal(value: boolean | null): void {
    this.beginValue();
    this.json.literal(value);
    this.replaceLast(SPACE);
  }

  beginObject(): void {
    this.open(-1);
  }

  endObject(): void {
    this.close('={} ');
  }

  beginArray(): void {
    this.open(0);
  }

  endArray(): void {
    this.close('=[] ');
  }

  private open(index: number): void {
    this.beginValue();
    this.replaceLast(DOT);
    const { pairStart, line, container } = this;
    this.container = { pathStart: pairStart, pathEnd: line.size, index, outer: container };
  }

  private close(ifEmpty: string): void {
    const { line, container } = this;
    if (line.size === container?.pathEnd) {
      line.size--;
      line.ascii(ifEmpty);
    }
    this.container = container?.outer;
  }

  /** An array's item has had no key yet. */
  private beginValue(): void {
    const { container } = this;
    if (container === undefined || container.index < 0) return;
    this.beginPair();
    this.json.number(container.index++);
    this.replaceLast(EQUALS);
  }

  /** The first member goes on from its container's key. The others copy that. */
  private beginPair(): void {
    const { line, container } = this;
    let { size } = line;
    this.pairStart = size;
    if (container === undefined) return;
    const { pathStart, pathEnd } = container;
    if (size === pathEnd) this.pairStart = pathStart;
    else {
      const bytes = line.reserve(pathEnd - pathStart);
      for (let place = pathStart; place < pathEnd; place++) bytes[size++] = bytes[place] ?? 0;
      line.size = size;
    }
  }

  private replaceLast(byte: number): void {
    this.line.bytes[this.line.size - 1] = byte;
  }
}

/**
 * The most bytes that a line may take. A snapshot has been cut already, but as JSON: repeating
 * its paths could make it a thousand times as long.
 */
export function lineLimit(policy: Policy): number {
  return policy === ALREADY_REDACTED ? MAX_SNAPSHOT_LINE_BYTES : policy.limits.record;
}

/** Writes a short text that needs no quotes, and `after`. For any other, it returns false. */
function writeBare(line: ByteBuffer, text: string, after: number): boolean {
  const { length } = text;
  if (length === 0 || length >= NATIVE_FROM) return false;
  const bytes = line.reserve(length + 1);
  let { size } = line;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code >= DELETE || BARE[code] === 0) return false;
    bytes[size++] = code;
  }
  bytes[size++] = after;
  line.size = size;
  return true;
}

/** Writes text as it is, but for what could end the line or steer a terminal. */
export function writeUnquoted(line: ByteBuffer, text: string): void {
  const { length } = text;
  if (length >= NATIVE_FROM) return line.text(escapeControls(text));
  const bytes = line.reserve(length);
  let { size } = line;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code < SPACE || code >= DELETE) return line.text(escapeControls(text));
    bytes[size++] = code;
  }
  line.size = size;
}
