import { isError } from '../errors/thrown.js';
import type { Fields } from '../values/members.js';
import { Policy } from '../values/policy.js';
import { SnapshotWriter } from '../values/snapshot-writer.js';
import { Walker } from '../values/walker.js';

/** Room for the field's name and the marks of a cut, on top of the limit. */
const FRAMING = 256;
/** The kinds of text in which secrets can be found. XML and multipart forms are not among them. */
const TEXT_TYPE = /^(?:text\/plain|[^;]*(?:json|urlencoded))/i;
/** V8 quotes the text around a fault in JSON, often without the key that shows it to be secret. */
const QUOTED_JSON = /(?:\.\.\.)?".*"(?:\.\.\.)?(?= is not valid JSON$)/s;

/** Makes redacted copies of about `size` bytes at most. Redaction comes first, then the cut. */
export class ExcerptLimit {
  private policy: Policy | undefined;

  constructor(
    private readonly size: number,
    private readonly maxStringBytes: number = size,
  ) {}

  /** `name` is the field that the copy is for, where the tree's path rules start. */
  copy(name: string, value: unknown, { redactor, limits }: Policy): unknown {
    if (this.policy?.redactor !== redactor) {
      const record = this.size + FRAMING;
      this.policy = new Policy(redactor, { ...limits, string: this.maxStringBytes, record });
    }
    const writer = new SnapshotWriter();
    writer.beginObject();
    new Walker(writer, this.policy).member(name, value);
    writer.endObject();
    return (writer.result as Fields)[name];
  }
}

/** `names` are in lower case. Any header may hold a URL or an authorization value. */
export function pickHeaders(
  headers: Fields,
  names: readonly string[] | true,
  { redactor }: Policy,
): Fields {
  const mask = (value: unknown): unknown =>
    typeof value === 'string' ? redactor.maskCredentials(value) : value;
  const chosen = Object.entries(headers).filter(([name]) => names === true || names.includes(name));
  return Object.fromEntries(
    chosen.map(([name, value]) => [name, Array.isArray(value) ? value.map(mask) : mask(value)]),
  );
}

/** Gives a body that was left as bytes or text a form in which its secrets can be found. */
export function readableBody(body: unknown, contentType = '', { redactor }: Policy): unknown {
  if (typeof body !== 'string' && !Buffer.isBuffer(body)) return body;
  if (!TEXT_TYPE.test(contentType)) return `[${Buffer.byteLength(body)} bytes]`;
  const text = body.toString();
  try {
    if (/^\s*[[{]/.test(text)) return JSON.parse(text);
  } catch {
    // It only began like JSON.
  }
  return redactor.maskCredentials(text);
}

/** A body parser's error holds the body, which is logged only on request. Others stay as they are. */
export function withoutBody(error: unknown): unknown {
  if (!isError(error)) return error;
  const { type, message, stack } = error as Error & { type?: unknown };
  const hasBody = typeof type === 'string' && type.startsWith('entity.');
  const quoted = QUOTED_JSON.exec(String(message).slice(0, 200))?.[0];
  if (!hasBody && quoted === undefined) return error;

  const hide = (text: unknown): unknown =>
    typeof text === 'string' && quoted !== undefined ? text.replaceAll(quoted, 'the text') : text;
  const copy = Object.setPrototypeOf(new Error(), Object.getPrototypeOf(error) as object) as Fields;
  const members = { ...error, message: hide(message), stack: hide(stack) };
  // NestJS repeats the message under `response`.
  return Object.assign(copy, members, { body: undefined, response: undefined });
}
