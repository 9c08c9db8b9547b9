import { expect, test } from 'vitest';
import { readMessages } from './support/files.js';
import { intercept, numbered, open, setClock, temporaryLog } from './support/setup.js';

/** Each write to the log takes one tick of Windows' timer. */
function slowDown() {
  const seen = { writes: 0 };
  setClock('2026-03-29');
  intercept('writeSync', (write, descriptor, bytes, ...rest) => {
    // Only the log is written with no position.
    if (typeof bytes !== 'string' && rest[2] === undefined) {
      seen.writes++;
      setClock(Date.now() + 16);
    }
    return write(descriptor, bytes, ...rest);
  });
  return seen;
}

test.each(['info', 'error'])(
  'a flood at %s is batched, however slow each write is',
  async (level) => {
    const path = temporaryLog();
    const seen = slowDown();
    const { log } = open(path);
    for (const message of numbered(500)) log[level](message);
    await log.close();
    expect(readMessages(path)).toEqual(numbered(500));
    expect(seen.writes).toBeLessThan(100);
  },
);

test('bursts with pauses between them are in the file at once, also after a flood', () => {
  const path = temporaryLog();
  const seen = slowDown();
  const { log } = open(path);
  for (const message of numbered(100)) log.info(message);
  for (let burst = 0; burst < 5; burst++) {
    setClock(Date.now() + 200);
    log.info('first');
    seen.writes = 0;
    for (const message of numbered(19)) log.info(message);
    expect(seen.writes).toBe(19);
  }
});
