import { errorMessage } from '@log/core/extend';
import type { TreeHandle } from '@log/core/internal';
import { ConfigError, problemLines, configError } from './errors/problems.js';
import { FileWatcher } from './files/file-watcher.js';
import { requireFilesOf, type SearchPaths } from './files/locate.js';
import { readText } from './files/read-text.js';
import { loggerOptionsOf } from './plan/logger-options.js';
import { createPlan } from './plan/plan.js';
import { threadState, type ActiveConfig, type ComponentCache } from './process/thread-state.js';
import { ComponentBuilder, type BuildContext } from './sinks/component-builder.js';
import { logChange } from './tree/log-change.js';

/** Applies configuration files to one tree. A later loader for the same tree replaces this one. */
export class Loader {
  private readonly watcher: FileWatcher;
  private readonly active: ActiveConfig;

  /** Applies the files, or throws a ConfigError and changes nothing. */
  constructor(
    private readonly tree: TreeHandle,
    private readonly search: SearchPaths,
    private readonly context: BuildContext,
  ) {
    this.watcher = new FileWatcher([...search.main, ...search.override, ...search.levels]);
    const earlier = threadState().followed.get(tree);
    const files = requireFilesOf(search);
    const cache = this.apply(files, tree.isClosed ? undefined : earlier?.stock);
    earlier?.stopWatching();
    this.active = {
      files,
      stock: cache,
      refusal: undefined,
      stopWatching: () => this.watcher.stop(),
    };
    threadState().followed.set(tree, this.active);
  }

  get files(): readonly string[] {
    return this.active.files;
  }

  startWatching(): void {
    this.watcher.start(
      () => this.reload(),
      () => this.tree.isClosed,
    );
  }

  stopWatching(): void {
    this.watcher.stop();
  }

  /** Reads the files again. It never throws: errors go to the tree's `onError`. */
  reload(): boolean {
    const { tree, active } = this;
    if (tree.isClosed || threadState().followed.get(tree) !== active) return false;
    this.watcher.markHandled();
    try {
      const files = requireFilesOf(this.search);
      this.throwIfMainFileIsLost(files);
      Object.assign(active, {
        stock: this.apply(files, active.stock),
        files,
        refusal: undefined,
      });
      logChange(tree, 'configuration reloaded', { files });
      return true;
    } catch (error) {
      const problems = error instanceof ConfigError ? error.problems : [];
      active.refusal = problemLines(problems).join('; ') || errorMessage(error);
      tree.report(
        new ConfigError(problems, `the configuration stays as it was: ${active.refusal}`),
      );
      return false;
    }
  }

  private apply(files: readonly string[], earlier: ComponentCache | undefined): ComponentCache {
    const { tree, context } = this;
    const plan = createPlan(files, context.configSchema, tree.optionsOf('code').levels);
    const builder = new ComponentBuilder(context, earlier);
    try {
      // Formats are created first, so that a mistake in one is found before any file is opened.
      for (const component of plan.formats) builder.format(component);
      // The new sinks are open before the old ones close, all within one turn of the event loop.
      const options = loggerOptionsOf(plan, (component) => builder.sink(component));
      tree.configure('configuration', options, 'file');
      return builder.cache;
    } catch (error) {
      builder.discard((failure) => tree.report(failure));
      throw error instanceof ConfigError
        ? error
        : configError({ file: files[0] ?? '' }, errorMessage(error));
    }
  }

  /**
   * A missing or empty main file is probably being replaced. Applying it would drop the sinks and
   * the redaction rules, so it is an error.
   */
  private throwIfMainFileIsLost(files: readonly string[]): void {
    const isMain = (file: string): boolean => this.search.main.includes(file);
    const [before, now] = [this.files.find(isMain), files.find(isMain)];
    if (before === undefined) return;
    if (now === undefined) throw configError({ file: before }, 'there is no such file');
    const hasSinksOrRedaction = this.active.stock.size > 0 || this.tree.optionsOf('file').redact;
    if (hasSinksOrRedaction && readText(now).trim() === '') {
      throw configError({ file: now }, 'the file is empty');
    }
  }
}
