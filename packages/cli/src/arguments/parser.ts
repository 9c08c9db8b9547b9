import { InvalidArgumentError } from 'commander';

/** Makes an option parser from a function that returns `undefined` for invalid text. */
export function parser<Value>(
  read: (text: string) => Value | undefined,
  accepts: string,
): (text: string) => Value {
  return (text) => {
    const value = read(text);
    if (value === undefined) throw new InvalidArgumentError(`It must be ${accepts}.`);
    return value;
  };
}

/** Wraps a parser so that a repeated option collects its values in an array. */
export function repeatable<Value>(
  parse: (text: string) => Value,
): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export const aCount = parser(
  (text) => (/^\d+$/.test(text.trim()) ? Number(text) : undefined),
  'a whole number',
);
