import type { TreeHandle } from '@log/core/internal';

/** The root and every category that has a level or sinks of its own, sorted by name. */
export function categoriesOf(tree: TreeHandle): string[] {
  return tree.categories().sort();
}

/** The levels that are on for a category, from all sources together: `info`, or `debug~info`. */
export function levelTextOf(tree: TreeHandle, category: string): string {
  const { threshold, mask } = tree.enabledFor(category);
  const lowest = tree.levels.find(threshold)?.value ?? Infinity;
  const exceptions = tree.levels.all.map(({ name, value, bit }) => {
    const isOn = (mask & bit) !== 0;
    return bit === 0 || isOn === value >= lowest ? '' : (isOn ? '+' : '~') + name;
  });
  return threshold + exceptions.join('');
}

/** Returns the category's lowest enabled level if no sink accepts it, and else `undefined`. */
export function droppedLevelOf(tree: TreeHandle, category: string): string | undefined {
  const { mask } = tree.enabledFor(category);
  const lowest = tree.levels.all.find(({ bit }) => (mask & bit) !== 0);
  const isAccepted = tree.sinks(category).some((sink) => sink.lowest <= (lowest?.value ?? 0));
  return isAccepted ? undefined : lowest?.name;
}
