import { platform } from '../platform/index.js';

const { utf8 } = platform;

const FIRST_CAPACITY = 16 * 1024;
const MAX_KEPT_CAPACITY = 1024 * 1024;
const MAX_CACHED_VIEW_LENGTH = 2048;

/** A growing buffer in which one line is put together. */
export class ByteBuffer {
  bytes: Uint8Array = utf8.allocate(FIRST_CAPACITY);
  /** The same memory as `bytes`. */
  words: DataView = new DataView(this.bytes.buffer);
  size = 0;
  /** Making a view costs more than copying a short line, so there is one for each length. */
  private views: (Uint8Array | undefined)[] = new Array<undefined>(MAX_CACHED_VIEW_LENGTH);

  /** Makes room for `count` more bytes, and returns `bytes`, which may be new. */
  reserve(count: number): Uint8Array {
    if (this.size + count > this.bytes.length) this.resize(2 * this.size + count);
    return this.bytes;
  }

  byte(value: number): void {
    this.reserve(1)[this.size++] = value;
  }

  /** For short text that is known to be ASCII: a loop beats a call into native code. */
  ascii(text: string): void {
    const bytes = this.reserve(text.length);
    let size = this.size;
    for (let index = 0; index < text.length; index++) bytes[size++] = text.charCodeAt(index);
    this.size = size;
  }

  text(text: string): void {
    const written = utf8.write(this.reserve(text.length * 3), text, this.size);
    this.size += written;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length).set(bytes, this.size);
    this.size += bytes.length;
  }

  /** What has been written. It is valid until the next change. */
  view(): Uint8Array {
    const { bytes, size } = this;
    if (size >= MAX_CACHED_VIEW_LENGTH) return new Uint8Array(bytes.buffer, 0, size);
    return (this.views[size] ??= new Uint8Array(bytes.buffer, 0, size));
  }

  /** What has been written from `start` on, decoded. */
  textFrom(start: number): string {
    return utf8.read(this.bytes, start, this.size);
  }

  copyFrom(start: number): Uint8Array {
    return new Uint8Array(this.bytes.subarray(start, this.size));
  }

  clear(): void {
    this.size = 0;
    if (this.bytes.length > MAX_KEPT_CAPACITY) this.resize(FIRST_CAPACITY);
  }

  private resize(capacity: number): void {
    const bytes = utf8.allocate(capacity);
    bytes.set(this.bytes.subarray(0, this.size));
    const words = new DataView(bytes.buffer);
    this.views = new Array<undefined>(MAX_CACHED_VIEW_LENGTH);
    this.bytes = bytes;
    this.words = words;
  }
}

// A getter may log while its record is being encoded, so there may be several.
const spareBuffers: ByteBuffer[] = [];

/** An empty buffer. One that is not handed back with `returnScratch` is simply replaced. */
export function borrowScratch(): ByteBuffer {
  return spareBuffers.pop() ?? new ByteBuffer();
}

export function returnScratch(buffer: ByteBuffer): void {
  buffer.clear();
  spareBuffers.push(buffer);
}
