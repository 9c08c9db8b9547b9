import { escapeControls } from '@log/core/extend';

/** A location in a configuration file. */
export interface SourceLocation {
  /** The path of the file. */
  readonly file: string;
  /** The line, counted from 1. It is absent if the whole file is meant. */
  readonly line?: number;
  /** The column, counted from 1, if it is known. */
  readonly column?: number;
}

/** One thing that is wrong with a configuration. */
export interface Problem extends SourceLocation {
  /** What is wrong, without the location. */
  readonly message: string;
}

const MAX_SHOWN_PROBLEMS = 10;
const MAX_PROBLEMS = 100;

/**
 * Thrown by `loadConfig` for a configuration that is invalid or cannot be applied. The message
 * lists the first ten problems, each as `file:line:column: cause`.
 *
 * @example
 * ```ts
 * import { ConfigError, loadConfig } from '@log/config';
 *
 * try {
 *   loadConfig('log.yaml');
 * } catch (error) {
 *   if (!(error instanceof ConfigError)) throw error;
 *   for (const { file, line, message } of error.problems) console.error(file, line, message);
 * }
 * ```
 */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';

  constructor(
    /** The problems that were found, up to 100. */
    readonly problems: readonly Problem[],
    message: string = problemLines(problems).join('\n'),
  ) {
    super(message);
  }
}

export function configError(location: SourceLocation, message: string): ConfigError {
  return new ConfigError([{ ...location, message }]);
}

export function formatLocation({ file, line, column }: SourceLocation): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

export function problemLines(problems: readonly Problem[]): string[] {
  const lines = problems
    .slice(0, MAX_SHOWN_PROBLEMS)
    .map((problem) => escapeControls(`${formatLocation(problem)}: ${problem.message}`));
  const more = problems.length - lines.length;
  return more > 0 ? [...lines, `and ${more} more`] : lines;
}

/** Collects the problems of one step, so that the user can fix them all in one edit. */
export class Problems {
  private readonly found = new Map<string, Problem>();

  add(location: SourceLocation, message: string): void {
    // A value that several sinks share is checked once for each, so duplicates are dropped.
    this.found.set(`${formatLocation(location)} ${message}`, { ...location, message });
    if (this.found.size >= MAX_PROBLEMS) this.throwIfAny();
  }

  throwIfAny(): void {
    if (this.found.size === 0) return;
    const inOrder = (a: Problem, b: Problem): number =>
      a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0);
    throw new ConfigError([...this.found.values()].sort(inOrder));
  }
}
