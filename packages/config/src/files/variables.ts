import { errorMessage } from '@log/core/extend';
import { show } from '@log/core/internal';
import { Problems } from '../errors/problems.js';
import type { ConfigNode } from './config-node.js';
import { MAX_FILE_BYTES } from './read-text.js';

const REFERENCE = /\$\$\{|\$\{((?:[^{}]|\{\w+\})*)(\})?/g;
const NAME_AND_DEFAULT = /^\s*([A-Za-z_]\w*)\s*(?::-(.*))?$/s;

/**
 * Fills `${NAME}` and `${NAME:-default}` in every value. It runs once, after parsing, so the
 * content of a variable is never parsed or expanded. An empty result counts as a missing value.
 */
export function fillVariables(root: ConfigNode): ConfigNode {
  let remainingChars = MAX_FILE_BYTES;

  function fillOne(reference: string, inside?: string, end?: string): string {
    const text = inside === undefined ? '${' : valueOf(reference, end === undefined ? '' : inside);
    if ((remainingChars -= text.length) < 0)
      throw new Error('its variables add more than 1 MB to the file');
    return text;
  }

  function fill(node: ConfigNode): ConfigNode {
    const { location, value } = node;
    if (Array.isArray(value)) return { location, value: value.map(fill) };
    if (value instanceof Map) {
      return {
        location,
        value: new Map(Array.from(value, ([key, member]) => [key, fill(member)])),
      };
    }
    if (typeof value !== 'string' || !value.includes('${')) return node;
    try {
      return { location, value: value.replace(REFERENCE, fillOne) || null };
    } catch (error) {
      return { location, value, variableError: errorMessage(error) };
    }
  }

  return fill(root);
}

/** Throws for every value whose variables could not be filled. */
export function throwIfUnfilled(root: ConfigNode): void {
  const problems = new Problems();
  function visit({ location, value, variableError }: ConfigNode): void {
    if (variableError !== undefined) problems.add(location, variableError);
    if (typeof value === 'object') value?.forEach(visit);
  }
  visit(root);
  problems.throwIfAny();
}

function valueOf(reference: string, inside: string): string {
  const [, name, byDefault] = NAME_AND_DEFAULT.exec(inside) ?? [];
  if (name === undefined) {
    const forms = 'is neither ${NAME} nor ${NAME:-default}; write $${ for the text itself';
    throw new Error(`${show(reference)} ${forms}`);
  }
  const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
  if (value === undefined && byDefault === undefined) {
    throw new Error(
      `the environment variable ${name} is not set; set it, or write \${${name}:-default}`,
    );
  }
  return value || (byDefault ?? '');
}
