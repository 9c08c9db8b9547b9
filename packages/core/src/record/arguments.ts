import { isError, isThenable } from '../errors/thrown.js';
import { copyMembers, underscored, type Fields } from '../values/members.js';
import type { Policy } from '../values/policy.js';
import { isPlainData, shapeOf } from '../values/shapes.js';
import { stampedSite } from './call-site.js';
import type { Entry } from './entry.js';
import { fill, maskedMessage, parseTemplate, takesObjects } from './placeholders.js';

type Kind = 'primitive' | 'fields' | 'error' | 'other';

/** Sets an entry's message and fields from the arguments of a call. None is dropped. */
export function readArguments(entry: Entry, args: unknown[]): void {
  readFrom(entry, args, 0);
  // A message often repeats its error's, as in `log.error({ err }, err.message)`.
  if (holdsError(entry.fields)) entry.msg = entry.policy.redactor.maskCredentials(entry.msg);
}

function readFrom(entry: Entry, args: unknown[], start: number): void {
  const first = args[start];
  const second = args[start + 1];
  const count = args.length - start;
  if (typeof first === 'string') {
    // The commonest shapes first: a message, alone or with plain fields.
    if (count === 1) {
      entry.msg = first;
      return;
    }
    if (count === 2 && isPlainFields(second) && !first.includes('%')) {
      entry.msg = first;
      entry.fields = second;
      return;
    }
  } else if (stampedSite(first) !== undefined) {
    entry.src = stampedSite(first);
    return readFrom(entry, args, start + 1);
  } else if (count === 2 && typeof second === 'string' && isPlainFields(first)) {
    entry.msg = second;
    entry.fields = first;
    return;
  } else if (count === 1 && typeof first === 'function') {
    return new ArgumentReader(entry).read(evaluate(first as () => unknown), 0);
  }
  new ArgumentReader(entry).read(args, start);
}

function evaluate(lazy: () => unknown): unknown[] {
  try {
    const result = lazy();
    if (isThenable(result)) {
      Promise.resolve(result).catch(() => {});
      return ['a lazy argument must not be async'];
    }
    return Array.isArray(result) ? result.slice(0, 10_000) : [result];
  } catch (error) {
    return ['a lazy argument threw', error];
  }
}

class ArgumentReader {
  private message: string | undefined;
  private fields: object | undefined;
  private errors: Error[] | undefined;
  private others: unknown[] | undefined;

  constructor(private readonly entry: Entry) {}

  read(args: unknown[], start: number): void {
    for (let next = start; next < args.length;) {
      const argument = args[next++];
      if (typeof argument !== 'string' || this.message !== undefined) this.take(argument);
      else if (next < args.length && argument.includes('%'))
        next = this.expand(argument, args, next);
      else this.message = argument;
    }
    const error = this.errors?.[0];
    this.entry.msg = this.message ?? (error ? maskedMessage(error, this.entry.policy) : '');
    this.entry.fields = this.errors || this.others ? this.allFields() : this.fields;
  }

  /** Fills placeholders from `args[next]` on, and returns the index of the first argument left. */
  private expand(text: string, args: unknown[], next: number): number {
    const { policy } = this.entry;
    const { placeholders, rest } = parseTemplate(text);
    let message = '';
    for (const placeholder of placeholders) {
      message += placeholder.before;
      const value = args[next];
      const kind = kindOf(value, policy);
      const fits =
        kind === 'primitive' ||
        takesObjects(placeholder) ||
        (placeholder.verb === 's' && !isLiteralObject(value));
      if (next >= args.length || !fits) {
        message += placeholder.source;
        continue;
      }
      next++;
      // The message will be cut before this point, so there is no need to make it longer.
      if (message.length <= policy.limits.record) message += fill(placeholder, value, policy);
      // `%s` shows only an Error's headline; its stack must not be lost.
      if (kind === 'error' && placeholder.verb === 's') this.take(value);
    }
    this.message = message + rest;
    return next;
  }

  private take(argument: unknown): void {
    const { policy } = this.entry;
    switch (kindOf(argument, policy)) {
      case 'primitive':
        if (this.message === undefined) this.message = String(argument);
        else if (this.message.length <= policy.limits.record)
          this.message += ` ${String(argument)}`;
        break;
      case 'fields':
        this.fields = this.fields
          ? copyMembers(copyMembers({}, this.fields), argument as object)
          : (argument as object);
        break;
      case 'error':
        (this.errors ??= []).push(argument as Error);
        break;
      case 'other':
        (this.others ??= []).push(argument);
    }
  }

  /** The fields with `err` and `args` added. A caller's field of either name keeps its place. */
  private allFields(): Fields {
    const fields: Fields = this.fields ? copyMembers({}, this.fields) : {};
    const errors = this.errors ?? [];
    if (fields.err === undefined && errors.length > 0) fields.err = errors.shift();
    if (errors.length > 0 || this.others !== undefined) {
      const name = fields.args === undefined ? 'args' : underscored('args', fields);
      fields[name] = [...errors, ...(this.others ?? [])];
    }
    return fields;
  }
}

function kindOf(value: unknown, { redactor }: Policy): Kind {
  if (typeof value === 'function') return 'other';
  if (typeof value !== 'object' || value === null) return 'primitive';
  try {
    if (isPlainData(value)) return 'fields';
    if (isError(value)) return 'error';
    if (Array.isArray(value) || typeof (value as Fields).toJSON === 'function') return 'other';
    return shapeOf(value, redactor, 1) === value ? 'fields' : 'other';
  } catch {
    return 'other';
  }
}

function holdsError(fields: object | undefined): boolean {
  try {
    return fields !== undefined && 'err' in fields;
  } catch {
    return true;
  }
}

function isPlainFields(value: unknown): value is object {
  try {
    return typeof value === 'object' && value !== null && isPlainData(value);
  } catch {
    return false;
  }
}

/** Made by `{}` in any realm, or with no prototype. */
function isLiteralObject(value: unknown): boolean {
  try {
    const prototype: unknown = Object.getPrototypeOf(value);
    return prototype === null || Object.getPrototypeOf(prototype) === null;
  } catch {
    return false;
  }
}
