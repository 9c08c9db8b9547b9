import { show } from '@log/core/internal';
import editDistance from 'damerau-levenshtein';

const MAX_WORD_LENGTH = 64;
const MAX_COMPARED_CHOICES = 200;
const MAX_LISTED_CHOICES = 30;

/**
 * Returns the end of an "unknown name" error: the closest choice, or else a list of the choices.
 */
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
    // Swapping two neighbouring letters counts as one step, so `wran` finds `warn`.
    const { steps } = editDistance(typed, meant);
    return { choice, distance: Math.min(steps, isPart ? limit + 0.5 : Infinity) };
  });
  return ranked
    .filter(({ distance }) => distance < limit + 1)
    .sort((a, b) => a.distance - b.distance)[0]?.choice;
}

/** Drops case and separators, so that `max_size` and `MaxSize` match `maxSize`. */
function normalize(word: string): string {
  return word
    .slice(0, MAX_WORD_LENGTH)
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}
