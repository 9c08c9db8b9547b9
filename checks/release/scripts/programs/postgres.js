// Takes the URL of PGlite's module. It dumps the table from the catalog, as pg_dump would.

import { writeFileSync } from 'node:fs';
import { createLogger, fileSink } from '@log/core';
import { postgresSink } from '@log/postgres';
import { logRecords } from './records.js';

const { PGlite } = await import(process.argv[2]);
const database = await PGlite.create();
const sinks = [postgresSink(database, { deadline: 50_000 }), fileSink('expected.jsonl')];
const log = createLogger({ level: 'trace', sinks });
logRecords(log, 1, 4);
await log.close();

const results = await database.exec(`
  select format(E'create table logs (\\n%s\\n)', string_agg(
      format('  %I %s%s', attname, format_type(atttypid, atttypmod),
        case when attnotnull then ' not null' end), E',\\n' order by attnum)) as statement
    from pg_attribute where attrelid = 'logs'::regclass and attnum > 0;
  select format('alter table logs add %s', pg_get_constraintdef(oid)) as statement
    from pg_constraint where conrelid = 'logs'::regclass and contype <> 'n';
  select pg_get_indexdef(indexrelid) as statement
    from pg_index where indrelid = 'logs'::regclass and not indisprimary;
  select format('comment on table logs is %L', obj_description('logs'::regclass)) as statement;
  select format('insert into logs select (%L::logs).*', logs) as statement
    from logs order by sequence;
`);
await database.close();
const statements = results.flatMap(({ rows }) => rows.map(({ statement }) => `${statement};\n`));
writeFileSync('dump.sql', statements.join(''));
