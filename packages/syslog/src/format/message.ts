import { escapeControls, type Batch } from '@log/core/extend';
import { severityOf } from './priority.js';
import { parametersOf, writeElement, type JsonLine, type Parameter } from './structured-data.js';

export interface MessageSettings {
  readonly facility: number;
  readonly appName: string;
  readonly structuredDataId: string;
  readonly maxMessageSize: number;
}

/** Gives the message of each record in a batch. */
export type MessageFormat = (batch: Batch) => string[];

const BYTE_ORDER_MARK = '\ufeff';
const PRINTABLE_ASCII = /^[ -~]*$/;
/** Fields are left out before any text is cut to fewer characters than this. */
const MIN_CUT_LENGTH = 48;

/** Makes RFC 5424 messages of at most `maxMessageSize` bytes. */
export function messageFormat(settings: MessageSettings): MessageFormat {
  const { facility, structuredDataId, maxMessageSize } = settings;
  const appName = headerField(settings.appName, 48);
  const fits = (message: string): boolean =>
    message.length * 3 <= maxMessageSize || Buffer.byteLength(message) <= maxMessageSize;

  const toMessage = (levelValue: number, line: JsonLine): string => {
    const priority = facility * 8 + severityOf(levelValue);
    const origin = `${headerField(line.hostname, 255)} ${appName} ${line.pid}`;
    const header = `<${priority}>1 ${line.time} ${origin} ${headerField(line.logger, 32)}`;
    const write = (parameters: readonly Parameter[], text: string): string =>
      `${header} ${writeElement(structuredDataId, parameters)}${writeText(text)}`;

    const parameters = parametersOf(line);
    const whole = write(parameters, line.msg);
    if (fits(whole)) return whole;

    // The longest texts give way first, so that one large field does not cost the others.
    const shortened = (count: number, length: number): string => {
      const kept = parameters.slice(0, count);
      const cuts = kept.map(({ name, value }) => ({ name, value: cut(value, length) }));
      const missing = parameters.length - count;
      if (missing > 0) cuts.push({ name: '(cut)', value: `${missing} more fields` });
      return write(cuts, cut(line.msg, length));
    };
    const count = largest(0, parameters.length, (count) => fits(shortened(count, MIN_CUT_LENGTH)));
    const length = largest(MIN_CUT_LENGTH, maxMessageSize, (length) =>
      fits(shortened(count, length)),
    );
    return shortened(count, length);
  };
  return (batch) => {
    const levelValues = batch.levelValues();
    const lines = JSON.parse(`[${batch.lines().join()}]`) as JsonLine[];
    return lines.map((line, index) => toMessage(levelValues[index] ?? 0, line));
  };
}

function headerField(text: string | undefined, maxLength: number): string {
  return text ? text.slice(0, maxLength).replace(/[^!-~]/gu, '_') : '-';
}

/** The RFC wants UTF-8 marked. Servers show the mark, so ASCII, which needs none, goes without. */
function writeText(text: string): string {
  if (PRINTABLE_ASCII.test(text)) return text === '' ? '' : ` ${text}`;
  const escaped = escapeControls(text);
  return PRINTABLE_ASCII.test(escaped) ? ` ${escaped}` : ` ${BYTE_ORDER_MARK}${escaped}`;
}

function cut(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}...(cut)`;
}

/** A number from `min` to `max` that passes while the next does not, or else `min`. */
function largest(min: number, max: number, passes: (candidate: number) => boolean): number {
  if (passes(max)) return max;
  while (max - min > 1) {
    const middle = (min + max) >> 1;
    if (passes(middle)) min = middle;
    else max = middle;
  }
  return min;
}
