// What a disk that fills up does to single records, and to the count of those that are lost.
import fs from 'node:fs';
import { recover } from '@log/rotate';
import { describe, expect, test } from 'vitest';
import { linesOf, recordsOf, writersFiles } from './support/files.js';
import { fillDisk, newWriterGroup, open, temporaryLog } from './support/setup.js';

describe.each(['journaled', 'buffered', 'written'])('%s', (durability) => {
  test.each(['\n', '\r\n'])(
    'a write that stops at any byte leaves the record once: %j',
    async (eol) => {
      for (let room = 0; room <= `charge${eol}`.length; room++) {
        const path = temporaryLog();
        const fallen = [];
        const fallback = ({ msg }) => fallen.push(msg);
        const { log } = open(path, { durability, eol, fallback, format: ({ msg }) => msg });
        const makeRoom = fillDisk(path, room);
        log.error('charge');
        makeRoom();
        log.error('next');
        await log.close();
        const lines = fs.readFileSync(path, 'utf8').split(eol);
        expect(
          [...fallen, ...lines].filter((line) => line.startsWith('charge')),
          `${room}`,
        ).toEqual(['charge']);
        expect(lines.slice(-2)).toEqual(['next', '']);
      }
    },
  );

  test.each(['return', 'exit', 'close', 'SIGKILL'])(
    'the next writer announces what was lost before a %s',
    async (end) => {
      const group = newWriterGroup({ durability });
      const writer = group.start({ count: 6000, room: 0, end });
      await writer.ended;
      recover(group.path);
      const records = recordsOf(group.path);
      const kept = records.filter(({ msg }) => msg === 'record').length;
      const lost = records.reduce((sum, { lost = 0 }) => sum + lost, 0);
      // A kill takes a batch that is only in memory, uncounted, as it would with room on the disk.
      if (durability === 'buffered' && end === 'SIGKILL') expect(lost).toBeGreaterThan(4000);
      else expect(kept + lost).toBe(6000);
      if (end === 'return' || end === 'exit')
        expect(writer.errors).toMatch(/\d+ records were lost: ENOSPC/);
      expect(writersFiles(group.path)).toEqual([]);
    },
  );
});

test('a count that has been announced is not announced again', async () => {
  const path = temporaryLog();
  const { log } = open(path, { durability: 'written' });
  const makeRoom = fillDisk(path, 0);
  log.info('lost');
  makeRoom();
  log.info('kept');
  await log.close();
  recover(path);
  expect(linesOf(path).filter((line) => line.includes('was lost'))).toHaveLength(1);
});
