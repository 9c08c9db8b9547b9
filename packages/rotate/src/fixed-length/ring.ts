import fs from 'node:fs';
import { readAt } from '../util/fs.js';
import { EOL } from './columns.js';
import { checksumOf, IN_ORDER, type Header, type State } from './header.js';

/** A file, or its bytes in memory. */
export interface Storage {
  size(): number;
  /** Returns fewer than `length` bytes if it reaches the end. */
  read(position: number, length: number): Buffer;
}

const CHUNK_SIZE = 64 * 1024;
/** How often a read is repeated because a writer has overtaken it. */
export const MAX_READS = 10_000;

/**
 * Where the records of a file lie at one moment. They are numbered from 1, and record N is in
 * slot (N - 1) modulo the number of slots. A record that a kill has torn is not among them.
 */
export class Ring {
  readonly state: State;
  readonly slots: number;
  /** The numbers of the oldest and the newest record. With none, `last` is `first - 1`. */
  readonly first: number = 1;
  readonly last: number;

  constructor(
    private readonly storage: Storage,
    private readonly header: Header,
    state: State,
    readonly size: number = storage.size(),
  ) {
    // The last record is whole even without its line ending.
    this.last = this.slots = Math.max(Math.floor((size + EOL.length) / header.size) - 1, 0);
    this.state = state;
    if (state.kind !== 'wrapped') return;
    if (this.slots === 0 || state.number <= this.slots) {
      // Another program has cut the file, or added to it.
      this.state = IN_ORDER;
      return;
    }
    const isWritten = checksumOf(this.read(state.number, 1)) === state.checksum;
    this.first = state.number - this.slots + 1;
    this.last = isWritten ? state.number : state.number - 1;
  }

  get count(): number {
    return this.last - this.first + 1;
  }

  /**
   * Returns whether the last records have the right length. A half-written last record is allowed.
   */
  isRegular(): boolean {
    const { size } = this.header;
    const tail = this.storage.read(this.slots * size, 2 * size).toString('latin1');
    const lines = tail.split('\n');
    const rest = lines.pop() ?? '';
    // Power loss can leave zeros where records were to go.
    const isTorn = rest.length < size || rest.includes('\0');
    return isTorn && lines.every(({ length }) => (length + 1) % size === 0);
  }

  positionOf(number: number): number {
    return (((number - 1) % this.slots) + 1) * this.header.size;
  }

  /**
   * Reads `count` records from adjacent slots, or fewer if the file has been truncated meanwhile.
   */
  read(number: number, count: number): Buffer {
    const { size } = this.header;
    const bytes = this.storage.read(this.positionOf(number), count * size);
    const missing = size - (bytes.length % size);
    if (missing <= EOL.length) return Buffer.concat([bytes, Buffer.from(EOL.slice(-missing))]);
    return bytes.subarray(0, bytes.length - (bytes.length % size));
  }

  /** The records from number `from` on, in order, a few at a time. */
  *chunks(from: number = this.first): Generator<{ number: number; bytes: Buffer }> {
    const maxCount = Math.floor(CHUNK_SIZE / this.header.size);
    for (let number = Math.max(from, this.first); number <= this.last;) {
      const toEnd = this.slots - ((number - 1) % this.slots);
      const count = Math.min(maxCount, toEnd, this.last - number + 1);
      yield { number, bytes: this.read(number, count) };
      number += count;
    }
  }
}

/** The bytes of an open file, as they are at each call. */
export function storageOf(descriptor: number): Storage {
  return {
    size: () => fs.fstatSync(descriptor).size,
    read: (position, length) => readAt(descriptor, position, length),
  };
}

/** Reads the start of a file. A read can overlap a write, so it repeats until two reads agree. */
export function readHead(storage: Storage, length: number): string {
  let head = storage.read(0, length).toString('latin1');
  for (let reads = 1; reads < MAX_READS; reads++) {
    const again = storage.read(0, length).toString('latin1');
    if (again === head) return head;
    head = again;
  }
  return head;
}
