import type { TreeHandle } from '../logger/handles.js';
import { sharedValue } from '../thread/keys.js';

// Read at load: a tree may be collected after Jest has torn its globals down.
const trees = sharedValue('trees', () => new Set<WeakRef<TreeHandle>>());

const collected = new FinalizationRegistry<WeakRef<TreeHandle>>((reference) => {
  trees.delete(reference);
});

/** Lets crash capture and live control find the tree, without keeping it alive. */
export function registerTree(tree: TreeHandle): void {
  const reference = new WeakRef(tree);
  trees.add(reference);
  collected.register(tree, reference);
}

/** Every tree on this thread that is in use, from any copy of this version of core. */
export function liveTrees(): TreeHandle[] {
  const found = Array.from(trees, (reference) => reference.deref());
  return found.filter((tree): tree is TreeHandle => tree?.isClosed === false);
}
