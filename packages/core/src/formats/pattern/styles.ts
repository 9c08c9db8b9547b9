import { builtInLevels } from '../../levels/level.js';
import { invalidOption } from '../../options/check.js';
import type { Entry } from '../../record/entry.js';
import { levelStyle } from '../text/palette.js';

const COLORS = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const EFFECTS = new Map([
  ['bold', 1],
  ['dim', 2],
  ['italic', 3],
  ['underline', 4],
  ['inverse', 7],
  ['gray', 90],
]);

export const STYLE_NAMES =
  'bold, dim, italic, underline, inverse, gray, black, red, green, yellow, blue, magenta, cyan, ' +
  'white, and those eight colours as in redBright, bgRed and bgRedBright';

/** The ANSI code of a style, by the name that `util.styleText` has for it. */
export function styleCode(name: string): number | undefined {
  const [, behind, inFront, bright] = /^(?:bg([A-Z][a-z]+)|([a-z]+))(Bright)?$/.exec(name) ?? [];
  const color = COLORS.indexOf(behind?.toLowerCase() ?? inFront ?? '');
  return color < 0 ? EFFECTS.get(name) : (behind ? 40 : 30) + (bright ? 60 : 0) + color;
}

/** Gives an entry's ANSI codes: those that `styles` has for its level, else the text format's. */
export function levelStyles(styles: Readonly<Record<string, unknown>>): (entry: Entry) => string {
  const byLevel = new Map<string, string>();
  for (const [level, style] of Object.entries(styles)) {
    if (style === undefined) continue;
    const codes = typeof style === 'string' && style.split(' ').filter(Boolean).map(styleCode);
    if (!codes || codes.includes(undefined)) {
      throw invalidOption('pattern', `styles.${level}`, `words out of ${STYLE_NAMES}`, style);
    }
    // An alias may also be the name of a custom level.
    const name = builtInLevels.find(level)?.name;
    if (name !== undefined && !byLevel.has(name)) byLevel.set(name, codes.join(';'));
    byLevel.set(level.toLowerCase(), codes.join(';'));
  }
  return ({ level, levelValue }) => byLevel.get(level.toLowerCase()) ?? levelStyle(levelValue);
}
