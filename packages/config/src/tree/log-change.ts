import { LEVELS, NOTE_LOGGER, Source, type Tree } from '@log/core/internal';

/**
 * Logs a change made by a reload or by `logctl`, so that the log explains why its output changed.
 */
export function logChange(tree: Tree, message: string, fields: object): void {
  const source = new Source(tree, NOTE_LOGGER);
  if (source.isOn(LEVELS.info.bit)) source.write(LEVELS.info, [fields, message], logChange);
}
