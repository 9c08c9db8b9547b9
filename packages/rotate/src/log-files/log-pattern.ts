import fs from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { PathTemplate } from '@log/core/internal';
import { namesIn } from '../util/fs.js';
import { followLink, logNameOfStateFolder, statePath } from './paths.js';

const DATE = String.raw`\d{4}-\d\d-\d\d`;
const PLACEHOLDER_PATTERNS: Readonly<Record<string, string>> = {
  date: DATE,
  start: String.raw`${DATE}T\d\d-\d\d-\d\d`,
  pid: String.raw`\d+`,
  logger: String.raw`[\p{L}\p{N}_@-][\p{L}\p{N}._@-]*`,
};

/** Finds the logs that match a sink's path: one log, or any number if the path has placeholders. */
export class LogPattern {
  readonly isTemplated: boolean;
  private readonly template: PathTemplate;
  private readonly root: string;
  /** One expression for each path segment, from the root down to the file. */
  private readonly steps: RegExp[];

  constructor(template: PathTemplate) {
    this.template = template;
    this.isTemplated = template.parts.length > 1;
    // No path holds a NUL, so it can mark the placeholders while the path is normalised.
    const marked = resolve(template.base, template.parts.join('\0'));
    const path = this.isTemplated ? marked : followLink(marked);
    this.root = this.isTemplated ? template.folder : dirname(path);
    this.steps = relative(this.root, path).split(sep).map(toRegExp);
  }

  /** The folders that may hold the logs. */
  folders(): string[] {
    return this.steps
      .slice(0, -1)
      .reduce(
        (folders, step) =>
          folders.flatMap((folder) =>
            namesIn(folder).flatMap((name) => (step.test(name) ? join(folder, name) : [])),
          ),
        [this.root],
      );
  }

  /** Returns whether `fileName` matches the last segment of the path. */
  matchesName(fileName: string): boolean {
    return this.steps.at(-1)?.test(fileName) === true;
  }

  /**
   * Returns whether `path` is the live file of one of the logs. `{logger}` matches nearly any name,
   * so with that placeholder the file must also have a state folder.
   */
  isLiveFile(path: string): boolean {
    if (!this.matchesName(basename(path))) return false;
    return !this.template.has('logger') || fs.existsSync(statePath(path));
  }

  /** The live paths of the logs that have a state folder, whether or not the file is there. */
  logsWithState(): string[] {
    return this.folders().flatMap((folder) =>
      namesIn(folder).flatMap((entry) => {
        const name = logNameOfStateFolder(entry);
        return name !== undefined && this.matchesName(name) ? join(folder, name) : [];
      }),
    );
  }

  /**
   * Removes a folder that was made for a placeholder, and then its parents, while they are empty.
   */
  removeIfEmpty(folder: string): void {
    try {
      for (let path = folder; path.length > this.root.length; path = dirname(path)) {
        fs.rmdirSync(path);
      }
    } catch {
      // Still in use, or already gone.
    }
  }
}

function toRegExp(step: string): RegExp {
  const escape = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  const parts = step
    .split('\0')
    .map((part, index) => (index % 2 ? PLACEHOLDER_PATTERNS[part] : escape(part)));
  return new RegExp(`^${parts.join('')}$`, 'u');
}
