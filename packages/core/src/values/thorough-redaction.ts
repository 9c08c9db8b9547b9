import { Redactor, type RedactOptions } from '../redaction/redactor.js';
import { ALREADY_REDACTED, Policy } from './policy.js';
import { snapshotValue } from './snapshot-writer.js';

/** A logger looks for credentials only where they are likely. This looks in every string. */
class ThoroughRedactor extends Redactor {
  override readonly hasPatterns = true;

  override maskPatterns(text: string): string {
    return super.maskPatterns(this.maskCredentials(text));
  }
}

export interface ThoroughRedaction {
  /** A redacted copy of any value. Nothing is cut. */
  value(value: unknown): unknown;
  text(text: string): string;
  isSecret(name: string): boolean;
}

/** Redaction for data that is about to leave the machine, where there is time to look everywhere. */
export function thoroughRedaction(rules: RedactOptions): ThoroughRedaction {
  const redactor = new ThoroughRedactor(rules);
  const policy = new Policy(redactor, ALREADY_REDACTED.limits, Infinity);
  return {
    value: (value) => snapshotValue(value, policy),
    text: (text) => redactor.maskPatterns(text),
    isSecret: redactor.isSecret,
  };
}
