import { errorMessage } from '../errors/thrown.js';
import { maskCredentials } from '../redaction/credentials.js';

export type Fields = Record<string, unknown>;

/** The key of the note that stands for members which could not be listed. */
export const UNREADABLE_KEY = '[unreadable]';

/** What stands in the place of a value that threw when it was read. */
export function unreadable(thrown: unknown): string {
  return `[unreadable: ${maskCredentials(errorMessage(thrown)).slice(0, 500)}]`;
}

/** Reads a member of a caller's object, whose getter may throw. */
export function readMember(object: object, name: string): unknown {
  try {
    return (object as Fields)[name];
  } catch (error) {
    return unreadable(error);
  }
}

/** The member that a walk over `object` would find under `name`, if any. */
export function ownMember(object: object, name: string): unknown {
  try {
    const isListed = Object.prototype.propertyIsEnumerable.call(object, name);
    return isListed ? readMember(object, name) : undefined;
  } catch {
    return undefined;
  }
}

// Apart from `readMember`, which sees too many shapes for the engine to make it fast.
export function readItem(array: object, index: number): unknown {
  try {
    return (array as unknown[])[index];
  } catch (error) {
    return unreadable(error);
  }
}

export function readLength(array: object): unknown {
  try {
    return (array as unknown[]).length;
  } catch (error) {
    return unreadable(error);
  }
}

/** Assigns a member, also one that is named `__proto__`. */
export function setMember(object: Fields, name: string, value: unknown): void {
  if (name !== '__proto__') object[name] = value;
  else {
    const descriptor = { value, enumerable: true, writable: true, configurable: true };
    Object.defineProperty(object, name, descriptor);
  }
}

/** A shallow `Object.assign` that never throws and skips what is `undefined`. */
export function copyMembers(target: Fields, source: object): Fields {
  try {
    for (const name of Object.keys(source)) {
      const value = readMember(source, name);
      if (value !== undefined) setMember(target, name, value);
    }
  } catch (error) {
    target[UNREADABLE_KEY] = unreadable(error);
  }
  return target;
}

/** `name` behind as many underscores as it takes to be in none of the objects. */
export function underscored(name: string, ...objects: (object | undefined)[]): string {
  do name = `_${name}`;
  while (name.length < 64 && objects.some((object) => object && Object.hasOwn(object, name)));
  return name;
}
