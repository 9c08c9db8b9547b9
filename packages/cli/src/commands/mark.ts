import { existsSync } from 'node:fs';
import { json, logfmt, text, type Format, type LogRecord } from '@log/core';
import { errorMessage, escapeControls, LEVEL_VALUES } from '@log/core/extend';
import { encodingOf, formatTimestamp, LogFile, now, platform } from '@log/core/internal';
import { isFixedLengthFile } from '@log/rotate';
import { followLink, lockOfLog, statePath } from '@log/rotate/internal';
import type { Command } from 'commander';
import { archiveAt } from '../reading/archives.js';
import { kindOf } from '../reading/log-set.js';
import { readHead } from '../reading/open-file.js';
import { isPlain } from '../reading/segment.js';
import { print } from '../terminal/output.js';

const LOCK_TIMEOUT_MS = 5000;

export function addMark(program: Command): void {
  program
    .command('mark')
    .description('add a milestone to a log, such as "about to try the export again"')
    .argument('<log>', 'a live file')
    .argument('<milestone...>', 'its text')
    .action((path: string, words: string[]) => {
      const record = milestone(words.join(' '));
      try {
        append(followLink(path), record);
      } catch (error) {
        throw new Error(`cannot mark ${path}: ${errorMessage(error)}`, { cause: error });
      }
      print(escapeControls(`marked ${path} at ${formatTimestamp(record.time)}`));
    });
}

/**
 * Builds the record that `milestone` of `@log/debug` writes, but at `notice` so that it stands out.
 */
function milestone(name: string): LogRecord {
  const [level, levelValue] = ['notice', LEVEL_VALUES.notice];
  const [msg, fields] = [`milestone: ${name}`, { milestone: name }];
  return {
    time: now(),
    level,
    levelValue,
    logger: 'logctl',
    msg,
    fields,
    tags: [],
    ...platform.identity(),
  };
}

/** Appends without opening a sink, so it does not count as a restart, rotate or delete archives. */
function append(path: string, record: LogRecord): void {
  const head = headOf(path);
  const eol = /^.*\r\n/.test(head) ? '\r\n' : '\n';
  const line = Buffer.from(formatLike(head)(record) + eol);
  const file = new LogFile(path, { eol });
  const write = (): void => {
    file.endTornLine();
    file.append(line);
  };
  const lock = existsSync(statePath(path, 'lock')) ? lockOfLog(path, LOCK_TIMEOUT_MS) : undefined;
  try {
    if (lock === undefined) write();
    else lock.withLockSync(write);
  } finally {
    file.close();
    lock?.close();
  }
}

/** Returns the start of the file. Throws if a line of UTF-8 cannot safely be appended to it. */
function headOf(path: string): string {
  const kind = kindOf(path);
  if (kind !== 'file') throw new Error(kind ? 'it is not a file' : 'there is no such file');
  const head = readHead(path);
  if (isFixedLengthFile(head)) throw new Error('only its own program knows where it wraps');
  if (archiveAt(path) || !isPlain(head)) throw new Error('it is an archive; name the live file');
  if (encodingOf(head) !== 'utf-8') throw new Error('it is UTF-16, which no logger here writes');
  return head.toString().trimStart();
}

function formatLike(head: string): Format {
  if (/^[\w@]+=/.test(head)) return logfmt();
  return head === '' || /^\{/m.test(head) ? json() : text();
}
