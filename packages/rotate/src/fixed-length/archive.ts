import type { RecordFile } from './record-file.js';
import type { Ring } from './ring.js';

/**
 * Appends the records of `live` to `archive`, and empties `live`. An interrupted move resumes where
 * it stopped, so each record is archived once. The caller must hold the locks of both files.
 */
export function moveRecords(live: RecordFile, archive: RecordFile): void {
  const ring = live.load();
  const target = archive.load();
  if (target.state.kind === 'wrapped')
    throw new Error(`${archive.path} wraps round, so it cannot be an archive`);

  const { state } = ring;
  const copied = state.kind === 'moving' ? countCopied(ring, target, state.archived) : 0;
  if (copied === 0) live.mark({ kind: 'moving', archived: target.count });
  for (const { bytes } of ring.chunks(copied + 1)) archive.append(archive.load(), bytes);
  live.clear();
}

/**
 * Counts the records that an interrupted move has copied. It compares their bytes, because the
 * archive may have been replaced, or may also receive another log's records.
 */
function countCopied(live: Ring, archive: Ring, archived: number): number {
  let copied = 0;
  while (
    copied < Math.min(live.count, archive.count - archived) &&
    live.read(copied + 1, 1).equals(archive.read(archived + copied + 1, 1))
  ) {
    copied++;
  }
  return copied;
}
