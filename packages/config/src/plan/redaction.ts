import type { RedactOptions } from '@log/core';
import { checkOptions, errorMessage, LOGGER_RULES } from '@log/core/extend';
import { show } from '@log/core/internal';
import type { Path } from '../files/config-node.js';
import type { Configuration } from '../schema/config-schema.js';

type Pattern = NonNullable<RedactOptions['patterns']>[number];

/** The option `redact`, with each `/expression/flags` compiled. */
export function planRedaction(
  rules: Configuration['redact'],
  addProblem: (path: Path, message: string) => void,
): RedactOptions | boolean | undefined {
  if (typeof rules !== 'object') return rules;
  for (const [index, path] of rules.paths?.entries() ?? []) {
    if (!isAccepted({ paths: [path] })) {
      addProblem(
        ['redact', 'paths', index],
        `${show(path)} is not a path such as "user.ssn" or "items[*].card"`,
      );
    }
  }
  const patterns = rules.patterns?.flatMap((text, index) => {
    try {
      return patternOf(text);
    } catch (error) {
      addProblem(['redact', 'patterns', index], errorMessage(error));
      return [];
    }
  });
  return { ...rules, patterns };
}

function patternOf(text: string): Pattern {
  const [, source, flags] = /^\/(.+)\/([a-z]*)$/s.exec(text) ?? [];
  if (source !== undefined) return new RegExp(source, flags);
  const ready = text.toLowerCase() as Pattern;
  if (isAccepted({ patterns: [ready] })) return ready;
  throw new Error(
    `a pattern must be email, card, credentials or /expression/flags; got ${show(text)}`,
  );
}

function isAccepted(rules: RedactOptions): boolean {
  try {
    checkOptions('redact', { redact: rules }, LOGGER_RULES);
    return true;
  } catch {
    return false;
  }
}
