import { text, type Format } from '@log/core';
import {
  checkOptions,
  escapeControls,
  wrapFormat,
  type LineInfo,
  type Output,
} from '@log/core/extend';
import { severityOf } from './priority.js';
import { SYSTEMD_RULES, type SystemdOptions } from './systemd-options.js';

const LINE_FEED = 0x0a;
/** journald breaks a line at 48 KiB, and would look for a prefix in what follows. */
const MAX_LINE_BYTES = 48_000;
const JOURNAL: Output = { terminal: false, color: false, eol: '\n' };

/**
 * For the stdout or stderr of a systemd service: each line starts with its priority, as `<4>`.
 *
 * @example
 * ```ts
 * import { configure, stdoutSink } from '@log/core';
 * import { systemd } from '@log/syslog';
 *
 * configure({ sinks: [stdoutSink({ format: systemd() })] });
 * ```
 */
export function systemd(options: SystemdOptions = {}): Format {
  checkOptions('systemd', options, SYSTEMD_RULES);
  return wrapFormat(options.format ?? brief(), withPriority, JOURNAL);
}

function brief(): Format {
  const known = { time: false, level: false, pid: false, tid: false };
  return wrapFormat(text({ ...known, logger: false, multiline: false }), (line, { logger }) =>
    logger === '' ? line : `${escapeControls(logger)}: ${line}`,
  );
}

function withPriority(text: string, { levelValue }: LineInfo): string {
  const prefix = `<${severityOf(levelValue)}>`;
  const isOneLine = text.length * 3 <= MAX_LINE_BYTES && !text.includes('\n');
  return prefix + (isOneLine ? text : splitLines(Buffer.from(text)).join(`\n${prefix}`));
}

/** Splits at each line feed, and between characters wherever a line grows too long. */
function splitLines(bytes: Buffer): string[] {
  const lines: string[] = [];
  for (let start = 0; ;) {
    const feed = bytes.indexOf(LINE_FEED, start);
    let end = Math.min(feed < 0 ? bytes.length : feed, start + MAX_LINE_BYTES);
    while (isInsideCharacter(bytes[end])) end--;
    lines.push(bytes.toString('utf8', start, end));
    if (end === bytes.length) return lines;
    start = end === feed ? end + 1 : end;
  }
}

function isInsideCharacter(byte = 0): boolean {
  return (byte & 0xc0) === 0x80;
}
