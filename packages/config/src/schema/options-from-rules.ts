import type { Rule } from '@log/core/extend';
import type { ZodType } from 'zod';
import * as value from './values.js';

/** Marks an option that a file may not set, such as a function. */
export const CODE_ONLY = Symbol('code only');

/**
 * What a file adds to an option's rule: a help text, `CODE_ONLY`, or a schema of its own for a value
 * that a file writes differently from code.
 */
export type InFile = string | typeof CODE_ONLY | ZodType;

/**
 * The schema of each option that `rules` has and a file may set. It throws for an option that
 * neither its rule nor `inFile` describes, so that none is left out by accident.
 */
export function optionsFromRules<Name extends string>(
  rules: Readonly<Record<Name, Rule>>,
  inFile: Readonly<Partial<Record<NoInfer<Name>, InFile>>>,
): value.Shape {
  const shape: value.Shape = {};
  for (const [name, rule] of Object.entries<Rule>(rules)) {
    const own: InFile | undefined = inFile[name as Name];
    if (own === CODE_ONLY) continue;
    const schema = typeof own === 'object' ? own : schemaFromRule(name, rule);
    shape[name] = typeof own === 'string' ? schema.describe(own) : schema;
  }
  return shape;
}

/**
 * The schema checks what the rule declares, and does not run its `test`. The sink runs that when it
 * is opened, so a sink that no category reaches never stops a file from loading because of it.
 */
export function schemaFromRule(name: string, { accepts, members, kind }: Rule): ZodType {
  if (members) return value.options({}, optionsFromRules(members, {}));
  switch (kind?.type) {
    case 'boolean':
    case 'scalar':
    case 'size':
    case 'timeZone':
    case 'builtInLevel':
      return value[kind.type];
    case 'string': {
      const text = kind.pattern ? value.textLike(kind.pattern, accepts) : value.text;
      return kind.orFalse ? value.either(accepts, value.no, text) : text;
    }
    case 'integer':
      return value.integer(kind.min, kind.max, accepts);
    case 'positiveNumber':
    case 'nonNegativeNumber':
      return value[kind.type](accepts);
    case 'oneOf':
      if (kind.choices.every((choice) => typeof choice === 'string'))
        return value.oneOf(kind.choices);
      break;
    case 'map':
      return value.mapOf(schemaFromRule(name, kind.values));
  }
  throw new Error(`a file cannot hold "${name}": give it a kind, a schema or CODE_ONLY`);
}
