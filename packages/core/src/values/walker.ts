import { isError } from '../errors/thrown.js';
import { REDACTED } from '../redaction/credentials.js';
import { descend, NO_PATHS, type Paths } from '../redaction/paths.js';
import { cutString, MAX_BYTES_PER_UNIT } from '../strings/cut.js';
import { errorShape } from './error-shape.js';
import {
  readItem,
  readLength,
  underscored,
  unreadable,
  UNREADABLE_KEY,
  type Fields,
} from './members.js';
import type { Key, Policy } from './policy.js';
import { isPlainArray, isPlainData, primitiveText, shapeOf } from './shapes.js';

/** Receives a value as JSON's kinds of data, already redacted and cut. Numbers are finite. */
export interface ValueWriter {
  /** Bytes written so far, or a close estimate. */
  readonly size: number;
  string(value: string): void;
  number(value: number): void;
  literal(value: boolean | null): void;
  beginObject(): void;
  /** `known` is given where `name` is that key's own. */
  key(name: string, known?: Key): void;
  endObject(): void;
  beginArray(): void;
  endArray(): void;
}

/** Kept free for the marks of a cut and the line's end. */
const RESERVE = 128;
const CUT_RECORD = '[cut: record limit]';
const NO_NAMES: readonly string[] = [];

/**
 * The one walk over a caller's values, for one record. It gives every value a shape, redacts,
 * and keeps to the limits. It never changes a value, and one that throws costs only itself.
 */
export class Walker {
  private readonly ancestors: object[] = [];
  /** The writer's size at which the record is full. */
  private end: number;
  private isFull = false;
  private paths: Paths;
  private masksCredentials = false;
  private rewrittenKeys = 0;

  /** `start` is the writer's size at the start of the record. */
  constructor(
    private readonly writer: ValueWriter,
    private readonly policy: Policy,
    start = 0,
  ) {
    this.end = start + policy.limits.record - RESERVE;
    this.paths = policy.redactor.paths;
  }

  /** Bytes that the record may still take. */
  get room(): number {
    return this.end - this.writer.size - this.ancestors.length;
  }

  /** Writes exactly one value; `undefined` becomes `null`. */
  value(value: unknown): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number' && Number.isFinite(value)) this.writer.number(value);
    else if (typeof value === 'object' && value !== null) this.object(value);
    else if (typeof value === 'boolean') this.writer.literal(value);
    else if (value === undefined || value === null) this.writer.literal(null);
    else this.string(primitiveText(value));
  }

  string(text: string): void {
    const { redactor, limits } = this.policy;
    if (this.masksCredentials) text = redactor.maskCredentials(text);
    if (redactor.hasPatterns) text = redactor.maskPatterns(text);
    this.writer.string(cutString(text, limits.string, this.room));
  }

  /**
   * Writes an object's own members into the object that the writer has open. A name in `taken`
   * gets an underscore, or as many as keep it apart from the names in `object` and `sibling`.
   */
  members(object: object, taken: readonly string[] = NO_NAMES, sibling?: object): void {
    let isWriting = false;
    try {
      // V8 reads a member fastest inside `for…in` with this very check.
      for (const name in object) {
        if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
        let value: unknown;
        try {
          value = (object as Fields)[name];
        } catch (error) {
          value = unreadable(error);
        }
        const isTaken = holds(taken, name);
        const alias = isTaken ? underscored(name, object, sibling) : undefined;
        isWriting = true;
        if (!this.member(name, value, alias)) return;
        isWriting = false;
      }
    } catch (error) {
      // The stack ran out in mid-value, so the output cannot be completed.
      if (isWriting) throw error;
      this.member(UNREADABLE_KEY, unreadable(error));
    }
  }

  /** Writes one member, under `alias` if given. Returns false once the record is full. */
  member(name: string, value: unknown, alias?: string): boolean {
    if (this.isFull) return false;
    const key = this.policy.key(name);
    if (this.room < key.name.length * MAX_BYTES_PER_UNIT) {
      this.writer.key('[cut]');
      return this.markFull();
    }
    if (value === undefined) {
      // It writes nothing, but must count, or shared objects full of these would take for ever.
      this.end--;
      return true;
    }
    if (alias === undefined && !key.isRewritten) this.writer.key(name, key);
    else this.writer.key(alias ?? `${key.name}#${++this.rewrittenKeys}`);
    if (key.isSecret) this.writer.string(REDACTED);
    else if (this.paths === NO_PATHS && !key.mayCarryCredentials) this.value(value);
    else this.guarded(name, value, key.mayCarryCredentials);
    return true;
  }

  /** Writes a value to which path rules or the search for credentials may apply. */
  private guarded(name: string, value: unknown, mayCarryCredentials: boolean): void {
    const { paths, masksCredentials } = this;
    const below = descend(paths, name);
    if (below === 'secret') return this.writer.string(REDACTED);
    this.paths = below;
    this.masksCredentials ||= mayCarryCredentials;
    this.value(value);
    this.paths = paths;
    this.masksCredentials = masksCredentials;
  }

  private object(object: object): void {
    const { ancestors, policy, masksCredentials } = this;
    if (holds(ancestors, object)) return this.writer.string('[circular]');

    let shape: unknown = object;
    let isArray = false;
    try {
      isArray = isPlainArray(object);
      if (!isArray && !isPlainData(object)) {
        if (!isError(object)) shape = shapeOf(object, policy.redactor, this.room / 2 + 2);
        if (isError(shape)) {
          shape = errorShape(shape);
          this.masksCredentials = true;
        }
        isArray = Array.isArray(shape);
      }
    } catch (error) {
      shape = unreadable(error);
    }

    if (typeof shape !== 'object' || shape === null) this.value(shape);
    else if (ancestors.length >= policy.limits.depth) this.writer.string('[cut: depth limit]');
    else {
      ancestors.push(object);
      if (isArray) this.items(shape);
      else {
        this.writer.beginObject();
        this.members(shape);
        this.writer.endObject();
      }
      ancestors.pop();
    }
    this.masksCredentials = masksCredentials;
  }

  private items(array: object): void {
    const length = readLength(array);
    this.writer.beginArray();
    if (typeof length !== 'number') this.value(length);
    else {
      for (let index = 0; index < length && !this.isFull; index++) {
        if (this.room <= 0) this.markFull();
        else if (this.paths === NO_PATHS) this.value(readItem(array, index));
        else this.guarded(String(index), readItem(array, index), false);
      }
    }
    this.writer.endArray();
  }

  private markFull(): false {
    this.writer.string(CUT_RECORD);
    this.isFull = true;
    return false;
  }
}

/** `includes` for a few items, without the call into the engine. */
function holds<Item>(items: readonly Item[], item: Item): boolean {
  for (let index = 0; index < items.length; index++) if (items[index] === item) return true;
  return false;
}
