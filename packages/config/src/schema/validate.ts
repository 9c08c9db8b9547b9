import { show } from '@log/core/internal';
import type { core } from 'zod';
import { Problems } from '../errors/problems.js';
import { suggestion } from '../errors/suggest.js';
import {
  nodeAt,
  pathText,
  locationAt,
  toData,
  type ConfigNode,
  type Path,
} from '../files/config-node.js';
import type { Configuration, ConfigSchema } from './config-schema.js';

type Issue = core.$ZodIssue;

const MAX_UNKNOWN_KEYS = 100;

/** Hints for unknown keys that are not typing mistakes. */
const HINTS = new Map([
  ['filter', 'a filter is a function, so it is given in code'],
  ['onError', 'it is a function, so it is given in code'],
  ['root', 'the root is "categories.default"'],
  ['loggers', 'did you mean "categories"?'],
  ['appenders', 'did you mean "sinks"?'],
  ['transports', 'did you mean "sinks"?'],
]);

/** Errors never show these values, because redaction may miss the secret in a malformed one. */
const MAY_HOLD_SECRETS = new Set<PropertyKey>(['url', 'headers', 'tls']);

/** Returns the configuration with its values in their proper types, or throws all that is wrong. */
export function validate(root: ConfigNode, { schema }: ConfigSchema): Configuration {
  // Without `jitless`, the validator would compile itself with `new Function`.
  const result = schema.safeParse(toData(root), { jitless: true });
  const problems = new Problems();
  for (const issue of result.error?.issues ?? []) {
    for (const [path, message] of explain(issue, issue.path, root)) {
      problems.add(locationAt(root, path), message);
    }
  }
  problems.throwIfAny();
  return result.data as Configuration;
}

function explain(issue: Issue, path: Path, root: ConfigNode): [Path, string][] {
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.slice(0, MAX_UNKNOWN_KEYS).map((key) => {
      const hint = HINTS.get(key) ?? suggestion(key, issue.message.split(','), 'options');
      return [[...path, key], `unknown option ${quoted([...path, key])}; ${hint}`];
    });
  }
  const node = nodeAt(root, path);
  if (issue.code === 'invalid_union') {
    if (issue.discriminator !== undefined) return [[path, explainType(issue, path, node)]];
    // The alternative of the same kind as the value, such as a map, has the most useful errors.
    const nearest = issue.errors.find((issues) => !issues.some(isWrongKind));
    if (nearest) return nearest.flatMap((inner) => explain(inner, [...path, ...inner.path], root));
  }
  if (node === undefined) return [[path, `${quoted(path)} is missing`]];
  const got = path.some((key) => MAY_HOLD_SECRETS.has(key)) ? '' : `; got ${shown(node)}`;
  return [[path, `${quoted(path)} must be ${issue.message}${got}`]];
}

function explainType({ message }: Issue, path: Path, type: ConfigNode | undefined): string {
  const types = message.split(',');
  if (type === undefined) return `${quoted(path)} is missing; the types are ${types.join(', ')}`;
  const hint = suggestion(typeof type.value === 'string' ? type.value : '', types, 'types');
  return `unknown type ${shown(type)} in ${quoted(path.slice(0, -1))}; ${hint}`;
}

function isWrongKind({ code, path }: Issue): boolean {
  return path.length === 0 && (code === 'invalid_type' || code === 'invalid_value');
}

function quoted(path: Path): string {
  return show(pathText(path));
}

function shown({ value }: ConfigNode): string {
  return value instanceof Map ? 'a map' : Array.isArray(value) ? 'a list' : show(value);
}
