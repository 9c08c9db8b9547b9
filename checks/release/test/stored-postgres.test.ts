import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { postgresSink } from '@log/postgres';
import { expect, onTestFinished, test } from 'vitest';
import { copyStored, logTo, recordsIn, RELEASES } from './stored.js';

/** Each row as the JSON line that it came from. */
const SELECT_LINES = `
  select fields || jsonb_strip_nulls(jsonb_build_object(
    'time', to_char(time at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"'), 'level', level,
    'pid', pid, 'tid', thread, 'hostname', host, 'logger', nullif(logger, ''), 'msg', message
  )) as line
  from logs order by host <> 'app-host', sequence`;

test.for(RELEASES)('the PostgreSQL table of %s is appended to', async (release) => {
  const folder = copyStored(release, 'postgres');
  const database = await PGlite.create();
  onTestFinished(() => database.close());
  await database.exec(readFileSync(join(folder, 'dump.sql'), 'utf8'));

  await logTo(postgresSink(database, { deadline: 50_000, timeout: 50_000 }), 'new', 'newer');
  const { rows } = await database.query(SELECT_LINES);
  expect(rows.map(({ line }) => line)).toEqual([
    ...recordsIn(join(folder, 'expected.jsonl')),
    ...['new', 'newer'].map((msg) =>
      expect.objectContaining({ msg, level: 'info', pid: process.pid }),
    ),
  ]);
});
