import { show } from '@log/core/internal';

const MAX_WORD_LENGTH = 64;
const MAX_COMPARED_CHOICES = 200;
const MAX_LISTED_CHOICES = 30;

/** Ends a message on an unknown word: with the likeliest choice, or else with all of them. */
export function suggestion(word: string, choices: readonly string[], plural: string): string {
  const nearest = nearestOf(word, choices.slice(0, MAX_COMPARED_CHOICES));
  if (nearest !== undefined) return `did you mean ${show(nearest)}?`;
  if (choices.length === 0) return `there are no ${plural}`;
  const more = choices.length > MAX_LISTED_CHOICES ? ', …' : '';
  return `the ${plural} are ${choices.slice(0, MAX_LISTED_CHOICES).join(', ')}${more}`;
}

function nearestOf(word: string, choices: readonly string[]): string | undefined {
  const typed = normalize(word);
  const limit = Math.max(1, Math.floor(typed.length / 3));
  const ranked = choices.map((choice) => {
    const meant = normalize(choice);
    const [short, long] = typed.length < meant.length ? [typed, meant] : [meant, typed];
    const isPart = short.length >= 4 && (long.startsWith(short) || long.endsWith(short));
    return { choice, distance: Math.min(distance(typed, meant), isPart ? limit + 0.5 : Infinity) };
  });
  return ranked
    .filter(({ distance }) => distance < limit + 1)
    .sort((a, b) => a.distance - b.distance)[0]?.choice;
}

/** `max_size` and `MaxSize` are as good as `maxSize`. */
function normalize(word: string): string {
  return word
    .slice(0, MAX_WORD_LENGTH)
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** How many letters must be added, dropped, changed or swapped with their neighbour. */
function distance(from: string, to: string): number {
  const table: number[][] = [];
  const at = (row: number, column: number): number =>
    row === 0 || column === 0 ? row + column : (table[row]?.[column] ?? Infinity);
  for (let row = 1; row <= from.length; row++) {
    const cells: number[] = (table[row] = []);
    for (let column = 1; column <= to.length; column++) {
      const isSwap = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      cells[column] = Math.min(
        at(row - 1, column) + 1,
        at(row, column - 1) + 1,
        at(row - 1, column - 1) + Number(from[row - 1] !== to[column - 1]),
        isSwap ? at(row - 2, column - 2) + 1 : Infinity,
      );
    }
  }
  return at(from.length, to.length);
}
