import { errorMessage } from '@log/core/extend';
import { LevelTable, parseLevelSpec, show, type LevelRule } from '@log/core/internal';
import type { SourceLocation, Problems } from '../errors/problems.js';
import { suggestion } from '../errors/suggest.js';
import { membersOf, type ConfigNode } from '../files/config-node.js';
import { A_CATEGORY, readCategory } from '../tree/category.js';

type LevelSpec = Map<string, LevelRule>;

/** The level rules of all the files, and the location of each category's last rule. */
export interface Levels {
  readonly spec: LevelSpec;
  readonly locations: ReadonlyMap<string, SourceLocation>;
}

/** Builds the table of custom levels from code and file. An invalid one is reported and skipped. */
export function levelTable(
  inCode: Readonly<Record<string, number>>,
  inFile: Readonly<Record<string, number>>,
  locationOf: (name: string) => SourceLocation,
  problems: Problems,
): LevelTable {
  let table = new LevelTable(inCode);
  const custom = { ...inCode };
  for (const [name, value] of Object.entries(inFile)) {
    try {
      table = new LevelTable({ ...custom, [name]: value }, 'a custom level');
      custom[name] = value;
    } catch (error) {
      problems.add(locationOf(name), errorMessage(error));
    }
  }
  return table;
}

/**
 * Collects the level rules. For each category the later file wins, whether it uses `level` or
 * `categories`. The merged configuration has lost that order, so this reads the separate files.
 */
export function planLevels(
  layers: readonly ConfigNode[],
  table: LevelTable,
  problems: Problems,
): Levels {
  const spec: LevelSpec = new Map();
  const locations = new Map<string, SourceLocation>();
  for (const [base, { value, location, variableError }] of layers.flatMap(levelNodesOf)) {
    if (typeof value !== 'string' || variableError !== undefined) continue;
    for (const [name, rule] of readSpec(value, base, table, (text) =>
      problems.add(location, text),
    )) {
      const category = readCategory(name);
      if (category === undefined)
        problems.add(location, `a category must be ${A_CATEGORY}; got ${show(name)}`);
      else {
        spec.set(category, overlay(spec.get(category), rule));
        locations.set(category, location);
      }
    }
  }
  return { spec, locations };
}

export function unknownLevel(name: string, table: LevelTable): string {
  const names = table.all.map((level) => level.name);
  return `unknown level ${show(name)}; ${suggestion(name, names, 'levels')}`;
}

function levelNodesOf(layer: ConfigNode): [string, ConfigNode][] {
  const holders: [string, ConfigNode][] = [
    ['', layer],
    ...membersOf(membersOf(layer).get('categories')),
  ];
  return holders.flatMap(([name, holder]): [string, ConfigNode][] => {
    const level = membersOf(holder).get('level');
    return level === undefined ? [] : [[readCategory(name) ?? '', level]];
  });
}

function readSpec(
  text: string,
  base: string,
  table: LevelTable,
  addProblem: (message: string) => void,
): LevelSpec {
  try {
    return parseLevelSpec(text, table, 'level', base);
  } catch (error) {
    const words = text.split(',').flatMap((entry) => entry.replace(/^.*=/s, '').split(/[~+]/));
    const unknown = words.find((word) => word.trim() !== '' && table.find(word) === undefined);
    addProblem(unknown === undefined ? errorMessage(error) : unknownLevel(unknown.trim(), table));
    return new Map();
  }
}

/** A bare switch such as `~debug` adds to the earlier rule. A level replaces it. */
function overlay(earlier: LevelRule | undefined, later: LevelRule): LevelRule {
  if (earlier === undefined || later.threshold !== undefined) return later;
  return { ...earlier, switches: new Map([...earlier.switches, ...later.switches]) };
}
