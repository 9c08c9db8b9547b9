import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseJournal } from './journal-file.js';
import { Journal } from './journal.js';
import { emptyJournal, INDEX, RECORDS } from './layout.js';

const ROOM = 4096;

/** Adds records and drops some, as a writer does. Gives the file, and what should wait in it. */
function play(steps) {
  const image = emptyJournal(RECORDS + ROOM, { signature: '', options: {} });
  const journal = new Journal('1-0-00000000', image);
  const [all, waiting] = [[], []];
  for (const [length, dropped] of steps) {
    const line = `${all.length} ${'x'.repeat(length)}\n`;
    const count = journal.hasRoomFor(Buffer.from(line)) ? dropped : Infinity;
    const moved = waiting.splice(0, count);
    if (moved.length > 0) {
      expect(String(journal.view(moved.length))).toBe(moved.join(''));
      journal.beginMove(moved.length, 1n, 0);
      journal.drop(moved.length);
    }
    journal.add(Buffer.from(line), all.length);
    all.push(line);
    waiting.push(line);
  }
  return { image, all, waiting };
}

const linesIn = ({ records }) => records.map(({ line }) => String(line));

// Equal lengths put an earlier batch's leftovers exactly where a record could be.
const aStep = fc.tuple(fc.oneof(fc.constant(20), fc.nat(300)), fc.constantFrom(0, 0, 0, 0, 1, 99));
const someSteps = fc.array(aStep, { minLength: 1, maxLength: 60, size: 'max' });

test('a journal gives back just the records that have not been dropped', () => {
  const property = fc.property(someSteps, (steps) => {
    const { image, waiting } = play(steps);
    const parsed = parseJournal(image);
    expect([linesIn(parsed), parsed.isDamaged]).toEqual([waiting, false]);
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

test('a corrupted journal gives only true records, in order, and hides no loss', () => {
  const aPlace = fc.oneof(
    fc.nat(200),
    fc.integer({ min: INDEX, max: INDEX + 300 }),
    fc.integer({ min: RECORDS, max: RECORDS + ROOM }),
  );
  const aCorruption = fc.oneof(
    fc.tuple(aPlace, fc.nat(7)).map(
      ([at, bit]) =>
        (image) => ((image[at] ^= 1 << bit), image),
    ),
    fc.tuple(aPlace, fc.uint8Array({ minLength: 1, maxLength: 64 })).map(([at, noise]) => {
      return (image) => (Buffer.from(noise).copy(image, Math.min(at, image.length)), image);
    }),
    aPlace.map(
      (at) => (image) => (
        image
          .subarray(at - (at % 512))
          .subarray(0, 512)
          .fill(0),
        image
      ),
    ),
    aPlace.map((at) => (image) => image.subarray(0, at)),
  );
  const corruptions = fc.array(aCorruption, { minLength: 1, maxLength: 3 });
  const property = fc.property(someSteps, corruptions, (steps, corruptions) => {
    const { image, all, waiting } = play(steps);
    const parsed = parseJournal(corruptions.reduce((bytes, corrupt) => corrupt(bytes), image));
    const lines = linesIn(parsed);
    expect(lines).toEqual(all.filter((line) => lines.includes(line)));
    expect(parsed.records.map(({ time }) => all[time])).toEqual(lines);
    if (!parsed.isDamaged) expect(lines).toEqual(expect.arrayContaining(waiting));
  });
  fc.assert(property, { seed: 5, numRuns: 1500 });
});
