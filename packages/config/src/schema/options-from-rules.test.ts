import { is } from '@log/core/extend';
import { expect, test } from 'vitest';
import { CODE_ONLY, optionsFromRules, schemaFromRule } from './options-from-rules.js';
import { mode } from './values.js';

test('a file gets each option of the rules, but for those that are for code only', () => {
  const rules = { retries: is.integer(0, 9), mode: is.integer(0, 0o777), onPage: is.func };
  const options = optionsFromRules(rules, { retries: 'How often.', mode, onPage: CODE_ONLY });
  expect(Object.keys(options)).toEqual(['retries', 'mode']);
  expect([options.retries.description, options.mode.parse('0640')]).toEqual(['How often.', '0640']);
});

test.each([
  ['a function', { onPage: is.func }],
  ['a custom rule without a kind', { onPage: is.custom('a pager', () => true) }],
  ['choices that are not text', { onPage: is.oneOf(1, 2) }],
  ['a member', { hooks: is.options({ onPage: is.func }) }],
])('an option that is neither offered nor left out throws: %s', (_, rules) => {
  expect(() => optionsFromRules(rules, {})).toThrow('a file cannot hold "onPage"');
});

const custom = (kind) => is.custom('as it says', () => true, kind);

test.each([
  [is.boolean, 'yes', true, 'maybe', 'true or false'],
  [is.string, 7, '7', [], 'text'],
  [is.integer(2, 9), '9', 9, 10, 'a whole number from 2 to 9'],
  [is.oneOf('gzip', 'none'), 'GZIP', 'gzip', 'zip', 'one of gzip, none'],
  [is.size, '1MB', '1MB', '1M', is.size.accepts],
  [is.timeZone, 'UTC', 'UTC', 'Mars', is.timeZone.accepts],
  [is.options({ a: is.boolean }), { a: 'no' }, { a: false }, { a: 2 }, 'true or false'],
  [custom({ type: 'string', pattern: /^a+$/ }), ' aa ', 'aa', 'b', 'as it says'],
  [custom({ type: 'string', orFalse: true }), 'off', false, true, 'as it says'],
  [custom({ type: 'positiveNumber' }), '0.5', 0.5, 0, 'as it says'],
  [custom({ type: 'nonNegativeNumber' }), '0', 0, -1, 'as it says'],
  [custom({ type: 'map', values: is.boolean }), { a: 'on' }, { a: true }, 'a', 'a map'],
])(
  'the schema of rule %# converts what is right, and names what it wants',
  (rule, given, converted, wrong, message) => {
    const schema = schemaFromRule('option', rule);
    expect(schema.parse(given)).toEqual(converted);
    expect(schema.safeParse(wrong).error.issues[0].message).toBe(message);
  },
);
