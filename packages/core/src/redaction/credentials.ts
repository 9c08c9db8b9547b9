import { isSecretName, type NameTest } from './secret-names.js';

export const REDACTED = '[redacted]';

// Every expression here takes time linear in its input: repeats are bounded or cannot overlap.

/** `scheme://user:PASSWORD@`. The password may hold `@` and `/`; `host:80/@scope` has none. */
const URL_PASSWORD =
  /(:\/\/[^\s/:]{0,256}:)(?!\d{1,5}[/?#]|\/)(?:[^\s/]{0,8192}|[^\s@]{0,256})@(?:[^\s?@,"']{0,64}(?<!\/)@)?/g;
/** `https://TOKEN@`: a user name this long, with no password, is a token. */
const URL_TOKEN = /(:\/\/)[\w.~%-]{20,8192}@/g;

/** Rules out the next three at once. Endings of one length are what the engine finds soonest. */
const HEADER_HINT = /tion[:=]|okie[:=]|word:|.key:|oken:|cret:|arer |asic /i;
/** In a short text, one search for all hints costs less than the calls for each. */
const ANY_HINT = new RegExp(`[@"'=%]|${HEADER_HINT.source}`, 'i');
const HEADER_LINE = /((?:authori[sz]ation|cookie)[:=][ \t]{0,8})(?!\s)[^\r\n&]+/gi;
const LABELLED_VALUE = /((?:password|api[-_]?key|-token|secret):[ \t]{0,8})[^\s"']\S*/gi;
const SCHEME_VALUE = /\b((?:Bearer|Basic) {1,8})([\w.~+/-]{4,}=*)/gi;
/** Keeps prose such as "Bearer token missing" and "Basic authentication failed". */
const PLAIN_WORD = /^(?:[A-Z]?[a-z]{1,14}|realm=)\.?$/;

/** `name=` in a query, a form or a connection string, also when percent-encoded once more. */
const ASSIGNMENT = /(?<![\w.%[\]-])([\w.%[\]-]{1,256}?)(?:=|%3[Dd])/g;
const ASSIGNED_VALUE = /"[^"]*"?|'[^']*'?|[^\s&;#]+/y;
/** `"name":` in JSON, also inside another string, and `name:` before a quote, as Node.js prints. */
const PROPERTY = /(?<![\w-])([\w-]{1,256})(?:\\?["'] ?: ?|: (?=["']))/g;
const PROPERTY_VALUE = /"(?:[^"\\]|\\.){0,8192}[^"]*"?|'[^']*'?|\\"[^"]*"?|\[[^\]]*\]?|[^\s,}]+/y;
const QUERY_SECRET = /^(?:key|sig|(?:.*-)?signature)$/i;

/**
 * Masks the credentials inside a URL, a header or the text of an error, by the default rules.
 *
 * @example
 * ```ts
 * import { maskCredentials } from '@log/core/extend';
 *
 * maskCredentials('postgres://app:hunter2@db/shop'); // 'postgres://app:[redacted]@db/shop'
 * ```
 */
export function maskCredentials(text: string): string {
  return maskCredentialsBy(isSecretName, text);
}

/** As `maskCredentials`, where `isSecret` decides which names have secret values. */
export function maskCredentialsBy(isSecret: NameTest, text: string): string {
  if (text.length < 100 && !ANY_HINT.test(text)) return text;
  if (text.includes('@') && text.includes('://')) {
    text = text.replace(URL_PASSWORD, `$1${REDACTED}@`).replace(URL_TOKEN, `$1${REDACTED}@`);
  }
  if (text.includes('"') || text.includes("'")) {
    text = maskValues(text, PROPERTY, PROPERTY_VALUE, isSecret);
  }
  if (HEADER_HINT.test(text)) {
    text = text
      .replace(HEADER_LINE, `$1${REDACTED}`)
      .replace(SCHEME_VALUE, (whole, scheme: string, value: string) =>
        PLAIN_WORD.test(value) ? whole : scheme + REDACTED,
      )
      .replace(LABELLED_VALUE, `$1${REDACTED}`);
  }
  if (text.includes('=') || text.includes('%3')) {
    text = maskValues(
      text,
      ASSIGNMENT,
      ASSIGNED_VALUE,
      (name, before) =>
        isSecret(decodePercent(name)) ||
        ((before === '?' || before === '&') && QUERY_SECRET.test(name)),
    );
  }
  return text;
}

/** Masks the value after each secret name. Other values are searched on: one may be a URL. */
function maskValues(
  text: string,
  names: RegExp,
  value: RegExp,
  isSecret: (name: string, before: string) => boolean,
): string {
  let masked = '';
  let copied = 0;
  names.lastIndex = 0;
  for (let match = names.exec(text); match !== null; match = names.exec(text)) {
    if (!isSecret(match[1] ?? '', text.charAt(match.index - 1))) continue;
    value.lastIndex = names.lastIndex;
    const secret = value.exec(text)?.[0];
    if (secret === undefined) continue;
    const quote = /^\\?["']/.exec(secret)?.[0] ?? '';
    masked += text.slice(copied, names.lastIndex) + quote + REDACTED + quote;
    copied = names.lastIndex = value.lastIndex;
  }
  return copied === 0 ? text : masked + text.slice(copied);
}

/** Unlike `decodeURIComponent`, it never throws. Secret names are ASCII, so bytes are enough. */
function decodePercent(name: string): string {
  return name.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
}
