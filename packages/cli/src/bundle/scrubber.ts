import type { RedactOptions } from '@log/core';
import { escapeControls } from '@log/core/extend';
import { quote, REDACTED, thoroughRedaction } from '@log/core/internal';
import { readJson } from '../parsing/json.js';
import { readPairs, type Pair } from '../parsing/logfmt.js';
import { isFields } from '../parsing/record.js';

const MAX_PATH_DEPTH = 100;

/** Redacts the contents of a bundle, whichever logger wrote them. Each line keeps its format. */
export class Scrubber {
  private readonly redaction: ReturnType<typeof thoroughRedaction>;

  constructor(rules: RedactOptions) {
    this.redaction = thoroughRedaction(rules);
  }

  line(text: string): string {
    const trimmed = text.trim();
    const data = readJson(trimmed);
    if (data !== undefined) return escapeControls(JSON.stringify(this.value(data)));
    const pairs = readPairs(trimmed);
    return pairs ? pairs.map((pair) => this.pair(pair)).join(' ') : this.text(text);
  }

  value(value: unknown): unknown {
    return this.redaction.value(value);
  }

  text(text: string): string {
    return this.redaction.text(text);
  }

  /** A logfmt key is a dotted path, and its value is masked if any part of the path is a secret. */
  private pair({ key, value, written }: Pair): string {
    const steps = key.split('.', MAX_PATH_DEPTH);
    const asText = typeof value === 'string' ? value : written;
    let result = this.value(
      steps.reduceRight<unknown>((inner, step) => ({ [step]: inner }), asText),
    );
    while (isFields(result)) result = Object.values(result)[0];
    if (this.redaction.isSecret(key)) result = REDACTED;
    return `${this.text(key)}=${result === asText ? written : quote(String(result))}`;
  }
}
