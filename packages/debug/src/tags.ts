import type { Filter } from '@log/core';
import { checkOptions, invalidOption, is, type Rules } from '@log/core/extend';
import { isTagList, runWithTags } from '@log/core/internal';
import { defaultTree } from './target.js';

/** A record passes if it meets every option that is given. */
export interface TagFilterOptions {
  /** It has at least one of these tags. */
  any?: readonly string[];
  /** It has each of these. */
  all?: readonly string[];
  /** It has none of these. */
  none?: readonly string[];
}

const aTagList = is.arrayOf(is.string);
const RULES: Rules<TagFilterOptions> = { any: aTagList, all: aTagList, none: aTagList };

/**
 * Runs `run`. Every record made inside it, also later and by any logger, carries the tags.
 *
 * @example
 * ```ts
 * import { log } from '@log/core';
 * import { withTags } from '@log/debug';
 *
 * withTags('billing', () => log.info('invoice sent'));
 * ```
 */
export function withTags<Result>(tags: string | readonly string[], run: () => Result): Result {
  const list = typeof tags === 'string' ? [tags] : tags;
  if (isTagList(list)) return runWithTags(list, run);
  defaultTree().report(invalidOption('withTags', 'tags', 'a string, or an array of strings', tags));
  return run();
}

/**
 * A filter for a sink or a tree that goes by a record's tags.
 *
 * @example
 * ```ts
 * import { configure, fileSink } from '@log/core';
 * import { tagFilter } from '@log/debug';
 *
 * const filter = tagFilter({ any: ['billing'], none: ['noisy'] });
 * configure({ sinks: [fileSink('logs/billing.log', { filter })] });
 * ```
 */
export function tagFilter(options: TagFilterOptions): Filter {
  checkOptions('tagFilter', options, RULES);
  const { any, all = [], none = [] } = structuredClone(options);
  return ({ tags }) => {
    const has = (tag: string): boolean => tags.includes(tag);
    return (any?.some(has) ?? true) && all.every(has) && !none.some(has);
  };
}
