/** Calls `action` for every item, even after one has failed, and then throws the first failure. */
export function tryEach<Item>(
  items: readonly Item[],
  action: (item: Item, index: number) => void,
): void {
  const failures: unknown[] = [];
  for (const [index, item] of items.entries()) {
    try {
      action(item, index);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
