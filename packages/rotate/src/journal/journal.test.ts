import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { temporaryLog } from '../../test/support/setup.js';
import { HEADER_LENGTH, RECORDS } from './layout.js';
import { MappedJournal } from './mapped-journal.js';
import { parseJournal } from './parse.js';
import { WrittenJournal } from './written-journal.js';

const ROOM = 4096;
const ID = '1-0-00000000';
const metadata = { signature: '', options: {} };
const KINDS = {
  mapped: (path) => new MappedJournal(ID, path, { capacity: ROOM, metadata, mayCopy: false }),
  written: (path) => new WrittenJournal(ID, path, ROOM, metadata),
};

/** Adds records and drops some, as a writer does. Gives the file, and what should wait in it. */
function play(kind, path, steps) {
  const journal = KINDS[kind](path);
  const [all, waiting] = [[], []];
  for (const [length, dropped] of steps) {
    const line = `${all.length} ${'x'.repeat(length)}\n`;
    const count = journal.hasRoomFor(Buffer.from(line)) ? dropped : Infinity;
    const moved = waiting.splice(0, count);
    if (moved.length > 0) {
      expect(String(Buffer.from(journal.view(moved.length)))).toBe(moved.join(''));
      journal.beginMove({ count: moved.length, inode: 1n, offset: 0 });
      journal.drop(moved.length);
    }
    journal.commit(Buffer.from(line), all.length);
    all.push(line);
    waiting.push(line);
  }
  const image = fs.readFileSync(path);
  journal.remove();
  return { image, all, waiting };
}

const linesIn = ({ records }) => records.map(({ line }) => String(line));

// Equal lengths put an earlier batch's leftovers exactly where a record could be.
const aStep = fc.tuple(fc.oneof(fc.constant(20), fc.nat(300)), fc.constantFrom(0, 0, 0, 0, 1, 99));
const someSteps = fc.array(aStep, { minLength: 1, maxLength: 60, size: 'max' });

describe.each(['mapped', 'written'])('%s', (kind) => {
  test('a journal gives back just the records that have not been dropped', () => {
    const path = temporaryLog();
    const property = fc.property(someSteps, (steps) => {
      const { image, waiting } = play(kind, path, steps);
      const parsed = parseJournal(image);
      expect([linesIn(parsed), parsed.isDamaged]).toEqual([waiting, false]);
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
  });

  test('a corrupted journal gives only true records, in order, and hides no loss', () => {
    const path = temporaryLog();
    const aPlace = fc.oneof(
      fc.nat(200),
      fc.integer({ min: HEADER_LENGTH, max: HEADER_LENGTH + 300 }),
      fc.nat(ROOM).map((at) => at + (kind === 'mapped' ? RECORDS : HEADER_LENGTH)),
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
      const { image, all, waiting } = play(kind, path, steps);
      const parsed = parseJournal(corruptions.reduce((bytes, corrupt) => corrupt(bytes), image));
      const lines = linesIn(parsed);
      expect(lines).toEqual(all.filter((line) => lines.includes(line)));
      expect(parsed.records.map(({ time }) => all[time])).toEqual(lines);
      // With no count of its records, a written journal cannot tell a damaged end from a kill.
      const known =
        kind === 'mapped' ? waiting : waiting.slice(0, waiting.indexOf(lines.at(-1)) + 1);
      if (!parsed.isDamaged) expect(lines).toEqual(expect.arrayContaining(known));
    });
    fc.assert(property, { seed: 5, numRuns: 800 });
  });
});
