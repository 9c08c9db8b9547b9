import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { listLogFiles } from '@log/rotate';
import { expect, test } from 'vitest';
import { readMessages } from './support/files.js';
import { intercept, numbered, open, temporaryLog } from './support/setup.js';

test('200 categories in turn each keep their file open', async () => {
  const path = temporaryLog('{logger}.log');
  const { log, errors } = open(path);
  const loggers = Array.from({ length: 200 }, (_, index) => log.getLogger(`c${index}`));
  for (const logger of loggers) logger.info('record 0');
  const opened = [];
  intercept('openSync', (openFile, file, ...rest) => (opened.push(file), openFile(file, ...rest)));
  for (const message of numbered(9, 1)) for (const logger of loggers) logger.info(message);
  await log.flush();
  expect([opened.filter((file) => file.endsWith('.log')), errors]).toEqual([[], []]);
  for (const index of [0, 199]) {
    expect(readMessages(join(dirname(path), `c${index}.log`))).toEqual(numbered(10));
  }
});

test.skipIf(process.platform !== 'linux')(
  'more categories than there are descriptors lose nothing, and rotate',
  () => {
    const path = temporaryLog('{logger}.log');
    const program = `import { createLogger } from '@log/core';
    import { rotatingFile } from '@log/rotate';
    const sink = rotatingFile(${JSON.stringify(path)}, { maxSize: 400, compress: true, keep: {} });
    const log = createLogger({ sinks: [Object.assign(sink, { deadline: 50_000 })], onError: console.log });
    for (let n = 0; n < 4; n++) for (let c = 0; c < 130; c++) log.getLogger('c' + c).info('record ' + n);
    await log.close();`;
    const script = 'ulimit -n 500 && exec "$0" --input-type=module -e "$1"';
    const output = execFileSync('sh', ['-c', script, process.execPath, program], {
      cwd: import.meta.dirname,
    });
    expect(String(output)).toBe('');
    for (let index = 0; index < 130; index++) {
      const live = join(dirname(path), `c${index}.log`);
      expect([readMessages(live), listLogFiles(live)[0].endsWith('.gz')]).toEqual([
        numbered(4),
        true,
      ]);
    }
    expect(
      fs.readdirSync(dirname(path), { recursive: true }).filter((name) => /\/\d+-/.test(name)),
    ).toEqual([]);
  },
);
