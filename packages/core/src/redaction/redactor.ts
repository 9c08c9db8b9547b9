import { maskCredentialsBy } from './credentials.js';
import { NO_PATHS, parsePath, type Paths } from './paths.js';
import { compilePattern, type Mask, type ReadyPattern } from './patterns.js';
import { isSecretName, mayCarryCredentials, normalizeName } from './secret-names.js';

/** Rules on top of the default ones. */
export interface RedactOptions {
  /** Names to mask at any depth, whatever their letter case and separators. */
  keys?: readonly string[];
  /** Places to mask, from the top of the fields: `'user.ssn'`, `'items[*].card'`. */
  paths?: readonly string[];
  /** Text to mask in every string. `'email'`, `'card'` and `'credentials'` are ready-made. */
  patterns?: readonly (RegExp | ReadyPattern)[];
}

/** Decides what is secret. The walk over values asks it as it goes. */
export class Redactor {
  readonly paths: Paths;
  readonly hasPatterns: boolean;
  private readonly enabled: boolean;
  private readonly keys: ReadonlySet<string>;
  private readonly patterns: readonly Mask[];

  constructor(options: RedactOptions | boolean = true) {
    const { keys = [], paths = [], patterns = [] } = typeof options === 'boolean' ? {} : options;
    this.enabled = options !== false;
    this.keys = new Set(keys.map((key) => normalizeName(key) || key));
    this.paths = paths.length === 0 ? NO_PATHS : paths.map((path) => parsePath(path) ?? []);
    this.patterns = patterns.map(compilePattern);
    this.hasPatterns = patterns.length > 0;
  }

  readonly isSecret = (name: string): boolean =>
    this.enabled &&
    (isSecretName(name) || (this.keys.size > 0 && this.keys.has(normalizeName(name) || name)));

  mayCarryCredentials(name: string): boolean {
    return this.enabled && mayCarryCredentials(name);
  }

  maskCredentials(text: string): string {
    return this.enabled ? maskCredentialsBy(this.isSecret, text) : text;
  }

  maskPatterns(text: string): string {
    for (const mask of this.patterns) text = mask(text);
    return text;
  }
}
