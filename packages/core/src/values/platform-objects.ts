import { isError } from '../errors/thrown.js';
import type { Redactor } from '../redaction/redactor.js';
import { className } from './error-shape.js';
import { setMember, unreadable, type Fields } from './members.js';

/**
 * The data of an object of the web platform, such as an event or a file, which is in the getters of
 * its prototypes; `undefined` for any other object. It never leads on to another such object.
 */
export function platformShape(object: object, redactor: Redactor): Fields | undefined {
  const getters = platformGetters(object);
  // Under jsdom, a node comes this far. Its getters would give the page's text and form values.
  if (getters.length === 0 || 'nodeType' in object || 'window' in object) return undefined;
  const shape: Fields = {};
  for (const name of [...Object.keys(object), ...getters]) {
    try {
      const value = (object as Fields)[name];
      if (value !== null) setMember(shape, name, memberShape(value, redactor));
    } catch (error) {
      setMember(shape, name, unreadable(error));
    }
  }
  return shape;
}

function memberShape(value: unknown, redactor: Redactor): unknown {
  // Addresses go by many names here, such as `filename` and `newURL`.
  if (typeof value === 'string') return redactor.maskCredentials(value);
  if (typeof value !== 'object' || value === null || isError(value)) return value;
  const leadsOn =
    'addEventListener' in value || (!('toJSON' in value) && platformGetters(value).length > 0);
  return leadsOn ? `[${className(value)}]` : value;
}

/**
 * By Web IDL, a platform class is a global, its objects have its name as their tag, and its getters
 * are enumerable, as those of a `class` are not. That holds in every realm.
 */
function platformGetters(object: object): string[] {
  const tag = (object as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  const names: string[] = [];
  if (typeof tag !== 'string' || !(tag in globalThis) || tag !== className(object)) return names;
  for (let owner: unknown = object; (owner = Object.getPrototypeOf(owner));) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (member.enumerable && member.get) names.push(name);
    }
  }
  return names;
}
