import type { RedactOptions } from '@log/core';
import {
  checkOptions,
  invalidOption,
  is,
  LOGGER_RULES,
  parseSize,
  type Rule,
  type Rules,
} from '@log/core/extend';
import { A_TIME, readTimeArgument } from '../arguments/time-argument.js';

/** The options of `bundle`. */
export interface BundleOptions {
  /**
   * The zip file to write. It may replace an existing zip file, but no other file. Default:
   * `support-DATE-TIME.zip` in the working folder.
   */
  out?: string;
  /**
   * Leaves out records before this time: a Date, a time ago such as `'15m'`, or a date such as
   * `'2026-03-29T14:05'`. A time without a zone is local.
   */
  since?: Date | string;
  /** Leaves out records after this time, given as for `since`. A date includes that whole day. */
  until?: Date | string;
  /**
   * The size limit of the zip file, in bytes or as text such as `'2MB'`. It must be at least 10 KB.
   * The oldest records of the largest log are dropped first. Default: `'15MB'`.
   */
  maxSize?: number | string;
  /**
   * The configuration file to include, or its folder. `false` leaves the configuration out.
   * Default: the files that `loadConfig` would read.
   */
  config?: string | false;
  /** Redaction rules to apply in addition to the default ones and those of the configuration. */
  redact?: RedactOptions;
  /** A description of what happened. It goes into the bundle's manifest and into the mail. */
  message?: string;
  /** An HTTP or HTTPS URL. The zip file is sent to it as the body of a request. */
  upload?: string;
  /** The HTTP method for `upload`. Default: `'PUT'`. */
  method?: 'PUT' | 'POST';
  /** Extra HTTP headers for `upload`, such as `authorization`. */
  headers?: Readonly<Record<string, string>>;
  /**
   * The server through which to mail the bundle: `smtp://user:password@host:587` or `smtps://…`. It
   * requires `to`. The password may be in `LOGCTL_SMTP_PASSWORD` instead.
   */
  smtp?: string;
  /** The mail's recipients. It requires `smtp` or `draft`. */
  to?: string | readonly string[];
  /** The mail's sender. Default with `smtp`: the first address in `to`. */
  from?: string;
  /** Opens an unsent mail, with the bundle attached, in the default mail client. */
  draft?: boolean;
  /** Opens the bundle's folder in the file manager. */
  reveal?: boolean;
  /** How long to wait for an unresponsive HTTP or SMTP server, in milliseconds. Default: 30,000. */
  timeout?: number;
  /** Called repeatedly while the bundle is read, written and sent. */
  onProgress?: (progress: BundleProgress) => void;
}

/** The argument of `onProgress`. */
export interface BundleProgress {
  /** The step that is running. */
  readonly step: 'reading' | 'writing' | 'sending';
  /** The bytes that this step has handled. Reading stops short of `total` if the bundle is full. */
  readonly done: number;
  /** The bytes that this step has to handle. It is 0 when reading a pipe. */
  readonly total: number;
}

/** Even in base64, this stays below the 20 to 25 MB that mail servers commonly accept. */
export const DEFAULT_MAX_SIZE = '15MB';
export const DEFAULT_TIMEOUT = 30_000;

export const aMaxSize = is.custom(
  'a size of 10KB or more, such as "15MB"',
  (value) => parseSize(value) >= 1e4,
);
export const anUploadUrl = aUrl('http', 'https');
export const anSmtpUrl = aUrl('smtp', 'smtps');
export const anAddress = is.custom(
  'a mail address',
  (value) => typeof value === 'string' && /^[^\s\p{C}@<>,;"]+@[^\s\p{C}@<>,;"]+$/u.test(value),
);
const aPath = is.custom('a path', (value) => typeof value === 'string' && value !== '');
const aTime = is.custom(`a Date, ${A_TIME}`, (value) => !Number.isNaN(timeOf(value, 'start')));

const RULES: Rules<BundleOptions> = {
  out: aPath,
  since: aTime,
  until: aTime,
  maxSize: aMaxSize,
  config: is.either(aPath, is.oneOf(false)),
  redact: is.object,
  message: is.string,
  upload: anUploadUrl,
  method: is.oneOf('PUT', 'POST'),
  headers: is.object,
  smtp: anSmtpUrl,
  to: is.either(anAddress, is.arrayOf(anAddress)),
  from: anAddress,
  draft: is.boolean,
  reveal: is.boolean,
  timeout: is.integer(1, 2 ** 31 - 1),
  onProgress: is.func,
};

/** Throws for a wrong option, before any work is done. */
export function checkBundleOptions(logs: readonly string[], options: BundleOptions): void {
  if (logs.length === 0 || !is.arrayOf(aPath).test(logs)) {
    throw invalidOption('bundle', 'logs', 'the path of a log, or a list of them', logs);
  }
  checkOptions('bundle', options, RULES);
  checkOptions('bundle', { redact: options.redact }, LOGGER_RULES);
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
  return is.custom(`a URL that starts with ${schemes.join(':// or ')}://`, (value) => {
    const url = typeof value === 'string' ? URL.parse(value) : null;
    return url !== null && url.hostname !== '' && schemes.includes(url.protocol.slice(0, -1));
  });
}
