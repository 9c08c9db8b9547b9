import { isUtf8 } from 'node:buffer';
import { closeSync, constants, fstatSync, openSync, readFileSync } from 'node:fs';
import { decodeText, errorMessage } from '@log/core/extend';
import { ConfigError, configError } from '../errors/problems.js';

export const MAX_FILE_BYTES = 1_000_000;

/** The text of a file, with `\n` for each line ending. */
export function readText(file: string): string {
  const bytes = readBytes(file);
  const text = decodeText(bytes).replace(/\r+\n?/g, (ending) =>
    ending.endsWith('\n') ? '\n' : '\n'.repeat(ending.length),
  );
  // Bytes of a legacy encoding are allowed in comments only. Elsewhere they would corrupt a value.
  const unreadable = isUtf8(bytes) ? /\0/ : /[\0\ufffd]/;
  const index = text
    .split('\n')
    .findIndex((line) => unreadable.test(line.replace(/(^|\s)#.*/, '')));
  if (index >= 0)
    throw configError(
      { file, line: index + 1 },
      'this is not UTF-8 or UTF-16 text; save the file as UTF-8',
    );
  // Concatenated files have byte-order marks in the middle, and DOS ends a file with Ctrl-Z.
  // eslint-disable-next-line no-control-regex
  return text.replace(/^\ufeff+|\x1a$/gm, '');
}

function readBytes(file: string): Buffer {
  let descriptor: number | undefined;
  try {
    // Opening a named pipe would otherwise wait for a writer.
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw configError({ file }, 'this is not a regular file');
    if (stats.size > MAX_FILE_BYTES) {
      throw configError({ file }, `the file has ${stats.size} bytes, and the limit is 1 MB`);
    }
    return readFileSync(descriptor);
  } catch (error) {
    if (error instanceof ConfigError) throw error;
    throw configError({ file }, `cannot read the file: ${errorMessage(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
