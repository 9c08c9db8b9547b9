import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { errorCode } from '@log/core/extend';
import { listLogFiles } from '@log/rotate';
import { parseArchiveName, type ArchiveName } from '@log/rotate/internal';
import { OpenFile } from './open-file.js';
import { fileSegment, type Segment } from './segment.js';

export interface Archive extends ArchiveName {
  readonly path: string;
}

export function archiveAt(path: string): Archive | undefined {
  const name = parseArchiveName(basename(path));
  return name && { ...name, path };
}

/** The archives of a live file, oldest first. */
export function archivesOf(path: string): Archive[] {
  return listLogFiles(path).flatMap((file) => archiveAt(file) ?? []);
}

export function archiveSegment({ path }: Archive): Segment {
  return fileSegment(path, statSync(path, { throwIfNoEntry: false })?.size ?? 0, 0, () =>
    openArchive(path),
  );
}

/** Opens an archive, or its `.gz` if it has been compressed since it was listed. */
function openArchive(path: string): OpenFile {
  try {
    return new OpenFile(path);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' || path.endsWith('.gz')) throw error;
    return new OpenFile(`${path}.gz`);
  }
}
