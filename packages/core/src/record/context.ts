import { platform } from '../platform/index.js';
import { shared } from '../thread/shared-state.js';
import { bind, NO_BINDINGS, type Bindings } from './bindings.js';
import { joinTags, NO_TAGS } from './tags.js';

/**
 * One context. Its identity stands for the unit of work, such as a request. Every release of core
 * reads the contexts of the others, so a member may be added, but none may change.
 */
export interface Context {
  bindings: Bindings;
  readonly tags: readonly string[];
  /** The outermost context around this one, unless this is it; `null` for tags outside any context. */
  readonly root: Context | null | undefined;
}

export function currentContext(): Context | undefined {
  return shared.storage?.getStore() as Context | undefined;
}

/** A context that starts with all that `parent` holds. With no parent, it starts a unit of work. */
export function createContext(parent: Context | undefined, fields?: object): Context {
  return {
    bindings: bind(parent?.bindings ?? NO_BINDINGS, fields),
    tags: parent?.tags ?? NO_TAGS,
    root: unitOfWork(parent),
  };
}

/** Adds only tags. Its fields are those of `parent`, so `addContext` reaches through it. */
function createTagContext(parent: Context | undefined, tags: readonly string[]): Context {
  return {
    get bindings(): Bindings {
      return parent?.bindings ?? NO_BINDINGS;
    },
    set bindings(bindings) {
      if (parent !== undefined) parent.bindings = bindings;
    },
    tags: joinTags(parent?.tags ?? NO_TAGS, tags),
    root: unitOfWork(parent) ?? null,
  };
}

/** The outermost context that is current, if any. Its identity is all that a caller may use. */
export function currentUnitOfWork(): object | undefined {
  return unitOfWork(currentContext());
}

function unitOfWork(context: Context | undefined): Context | undefined {
  return context?.root === null ? undefined : (context?.root ?? context);
}

export function runInContext<Result>(context: Context | undefined, run: () => Result): Result {
  shared.storage ??= platform.createContextStorage();
  return shared.storage.run(context, run);
}

/** Runs `run`. Every record made inside it, also later and by any logger, carries the tags. */
export function runWithTags<Result>(tags: readonly string[], run: () => Result): Result {
  return runInContext(createTagContext(currentContext(), tags), run);
}

/**
 * Calls `run`, and returns its result. Every record that any logger makes inside it carries
 * `fields`, also after an `await` or in a timer.
 *
 * @example
 * ```ts
 * import { log, withContext } from '@log/core';
 *
 * withContext({ jobId: 7 }, () => {
 *   setTimeout(() => log.info('finished'), 1000); // has jobId
 * });
 * ```
 */
export function withContext<Result>(fields: object, run: () => Result): Result {
  return runInContext(createContext(currentContext(), fields), run);
}

/**
 * Adds fields to the innermost context for the rest of its life. Outside one, it does nothing.
 *
 * @example
 * ```ts
 * import { addContext, log, withContext } from '@log/core';
 *
 * withContext({ jobId: 7 }, () => {
 *   addContext({ userId: 42 });
 *   log.info('started'); // has jobId and userId
 * });
 * ```
 */
export function addContext(fields: object): void {
  const context = currentContext();
  if (context !== undefined) context.bindings = bind(context.bindings, fields);
}

/**
 * A copy of the current context's fields, unredacted; empty outside a context.
 *
 * @example
 * ```ts
 * import { getContext, withContext } from '@log/core';
 *
 * withContext({ jobId: 7 }, () => getContext()); // { jobId: 7 }
 * ```
 */
export function getContext(): Record<string, unknown> {
  return { ...currentContext()?.bindings.fields };
}

/**
 * Ties a callback to the current context, for pools and emitters that would lose it.
 *
 * @example
 * ```ts
 * import { EventEmitter } from 'node:events';
 * import { bindContext, log, withContext } from '@log/core';
 *
 * const queue = new EventEmitter();
 * withContext({ jobId: 7 }, () => {
 *   const onDone = bindContext(() => log.info('done'));
 *   queue.once('done', onDone);
 * });
 * queue.emit('done'); // the record has jobId
 * ```
 */
export function bindContext<This, Arguments extends unknown[], Result>(
  callback: (this: This, ...args: Arguments) => Result,
): (this: This, ...args: Arguments) => Result {
  const context = currentContext();
  function bound(this: This, ...args: Arguments): Result {
    return runInContext(context, () => callback.apply(this, args));
  }
  // Express tells an error handler from other middleware by its number of parameters.
  return Object.defineProperty(bound, 'length', { value: callback.length });
}
