import type { RedactOptions } from '@log/core';
import {
  aBoolean,
  aFunction,
  anInteger,
  anObject,
  arrayOf,
  aString,
  checkOptions,
  checkRedactOptions,
  either,
  invalid,
  oneOf,
  parseSize,
  rule,
  type Rule,
  type Rules,
} from '@log/core/internal';
import { A_TIME, readTimeArgument } from '../arguments/time-argument.js';

export interface BundleOptions {
  /** The zip file to write. Default: `support-DATE-TIME.zip` in the working folder. */
  out?: string;
  /** A Date, a time ago such as `'15m'`, or a date as text. */
  since?: Date | string;
  until?: Date | string;
  /** The largest that the zip file may be. The oldest records give way. Default `'15MB'`. */
  maxSize?: number | string;
  /** The configuration file or its folder, or `false`. Default: where `loadConfig` looks. */
  config?: string | false;
  /** Rules on top of the default ones and the configuration's. */
  redact?: RedactOptions;
  /** What happened. It goes into the bundle and the mail. */
  message?: string;
  /** An HTTP or HTTPS URL to which the zip file is sent as the body. */
  upload?: string;
  /** Default `'PUT'`. */
  method?: 'PUT' | 'POST';
  headers?: Readonly<Record<string, string>>;
  /** The server that mails it: `smtp://user:password@host:587`, or `smtps://…`. */
  smtp?: string;
  to?: string | readonly string[];
  /** Default: the first of `to`. */
  from?: string;
  /** Opens a mail with the bundle attached in the default mail client. */
  draft?: boolean;
  /** Opens the bundle's folder. */
  reveal?: boolean;
  /** How many milliseconds a server may stay silent. Default 30,000. */
  timeout?: number;
  onProgress?: (progress: BundleProgress) => void;
}

export interface BundleProgress {
  readonly step: 'reading' | 'writing' | 'sending';
  /** Bytes. Reading ends early when the bundle is full, and a pipe's `total` is 0. */
  readonly done: number;
  readonly total: number;
}

/** Even in base64, this stays below the 20 to 25 MB that mail servers commonly accept. */
export const DEFAULT_MAX_SIZE = '15MB';
export const DEFAULT_TIMEOUT = 30_000;

export const aMaxSize = rule(
  'a size of 10KB or more, such as "15MB"',
  (value) => parseSize(value) >= 1e4,
);
export const anUploadUrl = aUrl('http', 'https');
export const anSmtpUrl = aUrl('smtp', 'smtps');
export const anAddress = rule(
  'a mail address',
  (value) => typeof value === 'string' && /^[^\s\p{C}@<>,;"]+@[^\s\p{C}@<>,;"]+$/u.test(value),
);
const aPath = rule('a path', (value) => typeof value === 'string' && value !== '');
const aTime = rule(`a Date, ${A_TIME}`, (value) => !Number.isNaN(timeOf(value, 'start')));

const RULES: Rules<BundleOptions> = {
  out: aPath,
  since: aTime,
  until: aTime,
  maxSize: aMaxSize,
  config: either(aPath, oneOf(false)),
  redact: anObject,
  message: aString,
  upload: anUploadUrl,
  method: oneOf('PUT', 'POST'),
  headers: anObject,
  smtp: anSmtpUrl,
  to: either(anAddress, arrayOf(anAddress)),
  from: anAddress,
  draft: aBoolean,
  reveal: aBoolean,
  timeout: anInteger(1, 2 ** 31 - 1),
  onProgress: aFunction,
};

/** Throws for a wrong option, before any work is done. */
export function checkBundleOptions(logs: readonly string[], options: BundleOptions): void {
  if (logs.length === 0 || !arrayOf(aPath).test(logs)) {
    throw invalid('bundle', 'logs', 'the path of a log, or a list of them', logs);
  }
  checkOptions('bundle', options, RULES);
  checkRedactOptions('bundle', options.redact ?? {});
  const conflict = conflictIn(options);
  if (conflict !== undefined) throw new TypeError(`bundle: ${conflict((name) => `"${name}"`)}`);
}

/**
 * Finds options that contradict each other. It returns a function that builds the message, because
 * the command and the API write an option's name differently.
 */
export function conflictIn(
  options: BundleOptions,
): ((formatName: (name: string) => string) => string) | undefined {
  const { since, until, smtp, draft } = options;
  const hasRecipient = recipientsOf(options).length > 0;
  if (smtp !== undefined && !hasRecipient)
    return (formatName) => `${formatName('smtp')} needs ${formatName('to')}`;
  if (hasRecipient && smtp === undefined && draft !== true) {
    return (formatName) =>
      `${formatName('to')} needs ${formatName('smtp')} or ${formatName('draft')}`;
  }
  if (timeOf(since, 'start') > timeOf(until, 'end')) {
    return (formatName) => `${formatName('since')} is later than ${formatName('until')}`;
  }
  return undefined;
}

export function recipientsOf({ to = [] }: BundleOptions): string[] {
  return [to].flat();
}

/** Converts `since` or `until` to epoch milliseconds. Returns NaN if it is absent or invalid. */
export function timeOf(value: unknown, edge: 'start' | 'end'): number {
  if (value instanceof Date) return value.getTime();
  return typeof value === 'string' ? (readTimeArgument(value, edge) ?? NaN) : NaN;
}

function aUrl(...schemes: string[]): Rule {
  return rule(`a URL that starts with ${schemes.join(':// or ')}://`, (value) => {
    const url = typeof value === 'string' ? URL.parse(value) : null;
    return url !== null && url.hostname !== '' && schemes.includes(url.protocol.slice(0, -1));
  });
}
