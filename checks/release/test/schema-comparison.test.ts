import { expect, test } from 'vitest';
import { readReport } from '../src/reports.js';
import { compareSchemas, withoutAnnotations } from '../src/schema.js';

const [string, integer] = [{ type: 'string' }, { type: 'integer' }];
const object = (properties, more) => ({
  type: 'object',
  properties,
  additionalProperties: false,
  ...more,
});
const sink = (kind, options) => object({ type: { ...string, const: kind }, ...options });
const nested = (name, more) => ({
  $ref: `#/definitions/${name}`,
  definitions: {
    [name]: object({ next: { allOf: [{ $ref: `#/definitions/${name}` }] }, ...more }),
  },
});

/** The first of each pair accepts more than the second. */
const WIDE_AND_NARROW = {
  'a key': [object({ a: string, b: string }), object({ a: string })],
  'a key in a list': [object({ a: string }), object({})].map((items) => ({ type: 'array', items })),
  'free keys': [{ type: 'object' }, object({})],
  'an optional key': [object({ a: string }), object({ a: string }, { required: ['a'] })],
  'a choice': [
    { ...string, enum: ['a', 'b'] },
    { ...string, const: 'a' },
  ],
  'any text': [string, { ...string, enum: ['a', 'b'] }],
  'an alternative': [{ anyOf: [string, integer] }, string],
  'a fraction': [{ type: 'number' }, integer],
  'a lower bound': [
    { ...integer, minimum: 0 },
    { ...integer, minimum: 1 },
  ],
  'an upper bound': [integer, { ...integer, maximum: 9 }],
  'a pattern': [string, { ...string, pattern: '^a' }],
  'an unknown keyword': [integer, { ...integer, multipleOf: 2 }],
  'a type of sink': [{ oneOf: [sink('a'), sink('b')] }, { oneOf: [sink('a')] }],
  'an option of one type of sink': [
    { oneOf: [sink('a', { path: string }), sink('b', { path: string })] },
    { oneOf: [sink('b', { path: string }), sink('a')] },
  ],
  'a key in a renamed definition': [nested('one', { a: string }), nested('two')],
};

test.for(Object.entries(WIDE_AND_NARROW))('%s may come, but not go', ([, [wide, narrow]]) => {
  expect(compareSchemas(narrow, wide)).toEqual([]);
  expect(compareSchemas(wide, narrow)).not.toEqual([]);
});

test('a loss in the real schema is named', () => {
  const released = readReport('schema');
  const current = JSON.parse(JSON.stringify(released).replace('"compress":', '"gzip":'));
  expect(compareSchemas(released, current).join()).toContain('(rotatingFile).compress: removed');
});

test('annotations are dropped, but not keys of the same name', () => {
  const schema = object({ description: { ...string, description: 'text' } }, { title: 'text' });
  expect(withoutAnnotations(schema)).toEqual(object({ description: string }));
});
