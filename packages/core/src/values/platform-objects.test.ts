import { expect, test } from 'vitest';
import { logged, shape } from '../../test/support/capture.js';

test('a platform object gives the data in its getters, and no constant, method or null', () => {
  const event = shape(new CustomEvent('paid', { detail: { total: 5, token: 'abc' } }));
  expect(event).toMatchObject({ type: 'paid', detail: { total: 5, token: '[redacted]' } });
  for (const name of ['AT_TARGET', 'preventDefault', 'target']) {
    expect(event).not.toHaveProperty(name);
  }
  expect(shape(new Blob(['abc'], { type: 'text/csv' }))).toEqual({ size: 3, type: 'text/csv' });
});

test('as an argument, it is not spread over the fields', () => {
  expect(logged(['got', new Blob(['abc'])])).toEqual({ msg: 'got', args: [{ size: 3, type: '' }] });
});

test('it names its targets and other platform objects, and shows errors and URLs', () => {
  const detailOf = (detail) => shape(new CustomEvent('x', { detail })).detail;
  class Shop extends EventTarget {
    orders = [1];
  }
  expect(detailOf(new Shop())).toBe('[Shop]');
  expect(detailOf(new Blob([]))).toBe('[Blob]');
  expect(detailOf(new DOMException('late', 'AbortError'))).toMatchObject({ message: 'late' });
  for (const url of ['http://a/?token=abc', new URL('http://a/?token=abc')]) {
    expect(detailOf(url)).toBe('http://a/?token=[redacted]');
  }
});

test("the getters of a program's own classes are not read", () => {
  const lazy = { enumerable: true, get: () => 'read' };
  class Model {
    id = 1;
    [Symbol.toStringTag] = 'Model';
  }
  class Paid extends Event {
    id = 1;
  }
  Object.defineProperty(Model.prototype, 'lazy', lazy);
  const heir = Object.create(Object.defineProperty({}, 'lazy', lazy));
  expect(shape([new Model(), new Paid('x'), heir])).toEqual([{ id: 1 }, { id: 1 }, {}]);
});
