import type { TreeHandle } from '@log/core/internal';

/**
 * Logs a change made by a reload or by `logctl`, so that the log explains why its output changed.
 */
export function logChange(tree: TreeHandle, message: string, fields: object): void {
  tree.root.getLogger('@log').info(fields, message);
}
