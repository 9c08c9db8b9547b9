import { createRequire } from 'node:module';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';

const ANNOTATIONS = ['$schema', 'title', 'description', 'examples', 'default', 'deprecated'];
const MAPS = ['properties', 'definitions', '$defs'];
const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'];
const SUBSCHEMAS = ['items', 'additionalProperties', 'propertyNames'];

/** The configuration's JSON schema, without what only documents it. */
export function readSchema(packages) {
  const { folder } = packages.find(({ manifest }) => manifest.name === '@log/config');
  return withoutAnnotations(createRequire(join(folder, 'index.js'))('@log/config/schema.json'));
}

export function withoutAnnotations(schema) {
  if (Array.isArray(schema)) return schema.map(withoutAnnotations);
  if (typeof schema !== 'object' || schema === null) return schema;
  const inMap = (map) =>
    Object.fromEntries(Object.entries(map).map(([key, one]) => [key, withoutAnnotations(one)]));
  return Object.fromEntries(
    Object.entries(schema)
      .filter(([keyword]) => !ANNOTATIONS.includes(keyword))
      .map(([key, value]) => [key, MAPS.includes(key) ? inMap(value) : withoutAnnotations(value)]),
  );
}

/**
 * One line for each thing that `released` accepts and `current` may not. A keyword that it does
 * not know counts as narrowing, unless it is unchanged.
 */
export function compareSchemas(released, current) {
  const results = new Map();

  function compare(old, now, path) {
    const key = JSON.stringify([old, now]);
    const mayRecur = key.includes('"$ref"');
    if (mayRecur && results.has(key)) return results.get(key);
    // A schema that refers to itself is compatible unless another of its parts is not.
    results.set(key, []);
    const candidates = alternativesOf(now, current);
    const problems = alternativesOf(old, released).flatMap((one) => {
      const kind = kindsOf(one, released)[0];
      const place = kind === undefined ? path : `${path}(${kind})`;
      const attempts = candidates
        .filter((candidate) => hasType(one, candidate.type))
        .filter((candidate) => mayBeOfKind(candidate, kind))
        .map((candidate) => compareKeywords(one, candidate, place))
        .sort((a, b) => a.length - b.length);
      if (attempts[0]?.length === 0) return [];
      if (one.type === 'object' && attempts.length > 0) return attempts[0];
      return `${path}: no longer accepts ${kind ?? JSON.stringify(one)}`;
    });
    results.set(key, problems);
    return problems;
  }

  function mayBeOfKind(candidate, kind) {
    const kinds = kindsOf(candidate, current);
    return kind === undefined || kinds.includes(kind) || kinds.includes(undefined);
  }

  function compareKeywords(old, now, path) {
    const keys = Object.keys({ ...old.properties, ...now.properties });
    const members = keys.flatMap((key) => {
      const [was, is] = [old, now].map(
        ({ properties, additionalProperties = true }) => properties?.[key] ?? additionalProperties,
      );
      if (was === false) return [];
      return is === false ? `${path}.${key}: removed` : compare(was, is, `${path}.${key}`);
    });
    const others = Object.entries(now).flatMap(([keyword, value]) => {
      if (keyword === 'type' || MAPS.includes(keyword)) return [];
      if (SUBSCHEMAS.includes(keyword)) {
        const anything = keyword === 'propertyNames' ? { type: 'string' } : true;
        return compare(old[keyword] ?? anything, value, `${path}.*`);
      }
      if (keyword === 'required') {
        const added = value.filter((key) => !old.required?.includes(key));
        return added.map((key) => `${path}.${key}: newly required`);
      }
      return satisfies(old, keyword, value) ? [] : `${path}: narrowed by ${keyword}`;
    });
    return [...members, ...others];
  }

  return [...new Set(compare(released, current, '$'))];
}

/** Schemas without references, unions or enums, which together accept what `schema` does. */
function alternativesOf(schema, root) {
  if (typeof schema === 'boolean') return schema ? [{}] : [];
  const expand = (keyword, parts) => {
    const rest = Object.fromEntries(Object.entries(schema).filter(([key]) => key !== keyword));
    return parts.flatMap((part) => alternativesOf({ ...part, ...rest }, root));
  };
  if (schema.$ref) {
    const keys = schema.$ref.split('/').slice(1);
    return expand('$ref', [keys.reduce((part, key) => part[key], root)]);
  }
  if (schema.allOf?.length === 1) return expand('allOf', schema.allOf);
  if (schema.anyOf) return expand('anyOf', schema.anyOf);
  if (schema.oneOf) return expand('oneOf', schema.oneOf);
  if (schema.enum)
    return expand(
      'enum',
      schema.enum.map((value) => ({ const: value })),
    );
  if (Array.isArray(schema.type))
    return expand(
      'type',
      schema.type.map((type) => ({ type })),
    );
  return [schema];
}

/** The values of the key `type`, which tells sinks and formats apart. `undefined` is any value. */
function kindsOf(schema, root) {
  return alternativesOf(schema.properties?.type ?? true, root).map((one) => one.const);
}

function hasType(schema, type) {
  const own = schema.type ?? ('const' in schema ? typeof schema.const : undefined);
  return type === undefined || own === type || (own === 'integer' && type === 'number');
}

/** Whether all that `schema` accepts meets a keyword with this value. */
function satisfies(schema, keyword, value) {
  const isConstant = 'const' in schema;
  const bound = isConstant ? (schema.const.length ?? schema.const) : schema[keyword];
  if (isConstant && keyword === 'pattern') return new RegExp(value, 'u').test(schema.const);
  if (isConstant && keyword.startsWith('exclusive') && bound === value) return false;
  if (LOWER_BOUNDS.includes(keyword)) return bound >= value;
  if (UPPER_BOUNDS.includes(keyword)) return bound <= value;
  return isDeepStrictEqual(schema[keyword], value);
}
