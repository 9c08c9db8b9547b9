import fc from 'fast-check';
import { expect, test } from 'vitest';
import { platform } from './node.js';
import { inspectData } from './web-inspect.js';

const AWKWARD = [...`'"\`\\\n\t\v\0\x7f\x9f\xa0\u2028$_a1 🎉`, '${', '\ud800', '\udfff'];
const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 40, size: 'max' }),
  fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 3 }),
  fc.string({ unit: 'binary' }),
  fc.constantFrom('__proto__', 'constructor', 'toString', '0', 'line\n'.repeat(30)),
);
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 5 },
    fc.oneof(text, fc.double(), fc.constantFrom(null, true, false, -0)),
    fc.array(tie('data')),
    fc.array(fc.nat(), { minLength: 101, maxLength: 110 }),
    fc.array(fc.tuple(text, tie('data'))).map((pairs) => Object.fromEntries(pairs)),
  ),
}));

test('data is shown as util.inspect shows it on Node.js', () => {
  fc.assert(
    fc.property(data, (value) => void expect(inspectData(value)).toBe(platform.inspect(value))),
    { seed: 1, numRuns: 1000 },
  );
});
