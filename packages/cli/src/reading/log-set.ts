import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { listLogFiles } from '@log/rotate';
import { comparePositions, logNameOfStateFolder } from '@log/rotate/internal';
import { archiveAt, archiveSegment, type Archive } from './archives.js';
import { FileLog, type FileLogSettings } from './file-log.js';
import { cannotRead, type Log } from './log.js';
import { streamSegment, type Segment } from './segment.js';

const PLACEHOLDER = /\{(?:date|start|pid|logger)\}/;
const LOG_ENDING = String.raw`^[^.].*\.(?:log|jsonl|ndjson|logfmt|out|err)`;
const LIVE_NAME = new RegExp(`${LOG_ENDING}$`, 'i');
/** This also matches files that other tools have rotated: `app.log.1`, `app.log-20260329.gz`. */
const ANY_NAME = new RegExp(String.raw`${LOG_ENDING}(?:[.-]\d[\d.-]*)?(?:\.gz)?$`, 'i');

/**
 * Resolves paths to logs, without duplicates. A path is a live file, an archive, a folder, a path
 * with placeholders, a pipe, or `-` for standard input.
 */
export class LogSet {
  private readonly byKey = new Map<string, Log>();

  constructor(
    private readonly paths: readonly string[],
    private readonly settings: FileLogSettings,
  ) {
    const named = new Map<string, Archive[]>();
    for (const path of paths) {
      this.attempt(path, () => {
        const archive = kindOf(path) === 'file' ? archiveAt(path) : undefined;
        if (archive === undefined) return this.add(path);
        const key = keyOf(liveFileOf(path));
        if (!named.get(key)?.push(archive)) named.set(key, [archive]);
      });
    }
    for (const [key, archives] of named) {
      if (settings.archives && this.byKey.has(key)) continue;
      this.byKey.set(`${key}\0`, finishedLog(key, false, inOrder(archives).map(archiveSegment)));
    }
  }

  get logs(): Log[] {
    return [...this.byKey.values()];
  }

  /** Adds the logs that have since appeared in a folder, or under a path with placeholders. */
  rescan(): void {
    for (const path of this.paths) {
      this.attempt(path, () => {
        for (const file of filesUnder(path, LIVE_NAME) ?? []) this.addFile(file, true);
      });
    }
  }

  close(): void {
    for (const log of this.logs) log.close();
  }

  private add(path: string): void {
    if (kindOf(path) === 'stream') {
      const segment =
        path === '-' ? streamSegment('standard input', () => process.stdin) : streamSegment(path);
      this.byKey.set(path, finishedLog(segment.path, true, [segment]));
      return;
    }
    const files = filesUnder(path, ANY_NAME) ?? [path];
    if (files.length === 0) this.settings.listener.onProblem(`found no log at ${path}`);
    for (const file of files) this.addFile(file, this.settings.archives);
  }

  private addFile(path: string, archives: boolean): void {
    const key = keyOf(path);
    if (!this.byKey.has(key))
      this.byKey.set(key, new FileLog(path, { ...this.settings, archives }));
  }

  private attempt(path: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.settings.listener.onProblem(cannotRead(path, error));
    }
  }
}

export function kindOf(path: string): 'file' | 'folder' | 'stream' | undefined {
  if (path === '-') return 'stream';
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats && (stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'stream');
}

/** The live files in a folder or under placeholders; `undefined` for any other path. */
function filesUnder(path: string, logName: RegExp): string[] | undefined {
  if (PLACEHOLDER.test(path)) return listLogFiles(path).map(liveFileOf);
  if (kindOf(path) !== 'folder') return undefined;
  return readdirSync(path)
    .sort()
    .flatMap((name) => {
      const liveName = logNameOfStateFolder(name);
      const file = join(path, liveName ?? name);
      const isLog = liveName !== undefined || logName.test(name);
      return archiveAt(file) || (isLog && kindOf(file) === 'file') ? liveFileOf(file) : [];
    });
}

function liveFileOf(path: string): string {
  const archive = archiveAt(path);
  return archive ? join(dirname(path), archive.log) : path;
}

/** Returns a key that is the same for every path that leads to one file. */
function keyOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

/** Sorts archives and removes duplicates. An archive has two files while it is being compressed. */
function inOrder(archives: Archive[]): Archive[] {
  return archives
    .sort((a, b) => comparePositions(a, b) || Number(a.compressed) - Number(b.compressed))
    .filter(
      (archive, index) => comparePositions(archives[index - 1] ?? archive, archive) || !index,
    );
}

/** A log that is read once. */
function finishedLog(path: string, isStream: boolean, segments: Segment[]): Log {
  return {
    path,
    isStream,
    advance: () => Promise.resolve(segments.splice(0)),
    close: () => undefined,
  };
}
