import { show } from '@log/core/internal';
import { Problems } from '../errors/problems.js';
import { A_CATEGORY, readCategory, ROOT_NAME } from '../tree/category.js';
import { membersOf, type ConfigNode, type Path } from './config-node.js';
import { readFile } from './read-file.js';
import { fillVariables } from './variables.js';

/** Reads each file and normalises its shorthand forms, so that the files can be merged. */
export function readLayers(files: readonly string[]): ConfigNode[] {
  const problems = new Problems();
  const layers = files.map((file) => {
    const { location, value } = withoutBlanks(fillVariables(readFile(file)));
    if (value !== null && !(value instanceof Map)) {
      problems.add(location, 'the file must hold options, such as "level: debug"');
    }
    const options = membersOf({ location, value });
    const categories = options.get('categories');
    if (categories?.value instanceof Map) {
      options.set('categories', normalizeCategories(categories, problems));
    }
    return { location, value: options };
  });
  problems.throwIfAny();
  return layers;
}

/**
 * Merges two files. Maps merge by key, lists of redaction rules are joined, and the rest is
 * replaced.
 */
export function mergeLayers(
  under: ConfigNode | undefined,
  over: ConfigNode,
  path: Path = [],
): ConfigNode {
  if (under === undefined) return over;
  if (path[0] === 'redact') {
    if (over.value === true && under.value instanceof Map) return under;
    if (Array.isArray(under.value) && Array.isArray(over.value)) {
      return { location: over.location, value: [...under.value, ...over.value] };
    }
  }
  if (!(under.value instanceof Map && over.value instanceof Map)) return over;
  if (path[0] !== 'fields' && isAnotherType(under, over)) return over;
  const merged = new Map(under.value);
  for (const [key, member] of over.value) {
    merged.set(key, mergeLayers(merged.get(key), member, [...path, key]));
  }
  return { location: under.location, value: merged };
}

/** A sink or format of another type is replaced whole, because the old options would not fit it. */
function isAnotherType(under: ConfigNode, over: ConfigNode): boolean {
  const [before, after] = [under, over].map((node) => membersOf(node).get('type')?.value);
  const normalize = (type: string): string => type.trim().replace(/Sink$/, '');
  return (
    typeof before === 'string' &&
    typeof after === 'string' &&
    normalize(before) !== normalize(after)
  );
}

/** Drops keys without a value, such as a key whose nested lines are all commented out. */
function withoutBlanks(node: ConfigNode): ConfigNode {
  const { location, value } = node;
  if (Array.isArray(value)) {
    return { location, value: value.filter((item) => item.value !== null).map(withoutBlanks) };
  }
  if (!(value instanceof Map)) return node;
  const given = [...value].filter(([, member]) => member.value !== null);
  return { location, value: new Map(given.map(([key, member]) => [key, withoutBlanks(member)])) };
}

/** `db: debug` becomes `db: { level: debug }`, and the root gets one name. */
function normalizeCategories(categories: ConfigNode, problems: Problems): ConfigNode {
  const normalized = new Map<string, ConfigNode>();
  for (const [name, node] of membersOf(categories)) {
    const category = readCategory(name);
    if (category === undefined)
      problems.add(node.location, `a category must be ${A_CATEGORY}; got ${show(name)}`);
    const key = category || ROOT_NAME;
    const value = typeof node.value === 'string' ? new Map([['level', node]]) : node.value;
    normalized.set(key, mergeLayers(normalized.get(key), { location: node.location, value }));
  }
  return { location: categories.location, value: normalized };
}
