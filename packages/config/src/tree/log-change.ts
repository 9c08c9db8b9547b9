import { LEVELS, NOTE_LOGGER, Source, type Tree } from '@log/core/internal';

/** Logs that the tree was changed from outside, so that a reader knows why its records change. */
export function logChange(tree: Tree, message: string, fields: object): void {
  const source = new Source(tree, NOTE_LOGGER);
  if (source.isOn(LEVELS.info.bit)) source.write(LEVELS.info, [fields, message], logChange);
}
