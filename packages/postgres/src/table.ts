/** The table's comment. The number goes up when an older sink could no longer write to it. */
export const SCHEMA_MARK = '@log schema 1';

/** The statements for one table. Each stands alone, because a pool may run each elsewhere. */
export class Table {
  private readonly quoted: string;
  private readonly schema: string | undefined;

  constructor(readonly name: string) {
    const parts = name.split('.').map((part) => `"${part}"`);
    this.quoted = parts.join('.');
    this.schema = parts.at(-2);
  }

  /** Gives no row if the table is missing. */
  get readMark(): string {
    return `select obj_description(oid, 'pg_class') as mark from pg_class
      where oid = to_regclass('${this.quoted}')`;
  }

  /** The lock makes processes that start together take turns. */
  get create(): string {
    const { quoted, schema } = this;
    return `do $$ begin
      perform pg_advisory_xact_lock(hashtext('@log'));
      ${schema ? `if to_regnamespace('${schema}') is null then create schema ${schema}; end if;` : ''}
      create table ${quoted} (
        time timestamptz not null,
        level text not null,
        level_value smallint not null,
        logger text not null,
        message text not null,
        fields jsonb not null,
        pid integer not null,
        thread integer not null,
        host text not null,
        writer uuid not null,
        sequence bigint not null,
        primary key (writer, sequence)
      );
      create index on ${quoted} (time);
      create index on ${quoted} (level_value, time) where level_value >= 40;
      create index on ${quoted} (logger, time) where logger <> '';
      create index on ${quoted} ((fields ->> 'reqId')) where fields ->> 'reqId' is not null;
      comment on table ${quoted} is '${SCHEMA_MARK}';
    end $$`;
  }

  /**
   * Takes the writer, the number of the first record, the JSON lines as one text, and their levels'
   * values. Parsing the lines one by one is a third faster than as an array, and `offset 0` keeps
   * the planner from doing so anew for each column.
   */
  get insert(): string {
    return `insert into ${this.quoted}
        (time, level, level_value, logger, message, fields, pid, thread, host, writer, sequence)
      select (line ->> 'time')::timestamptz, line ->> 'level', level_value,
        coalesce(line ->> 'logger', ''), line ->> 'msg',
        line - '{time,level,logger,msg,pid,tid,hostname}'::text[],
        (line -> 'pid')::integer, (line -> 'tid')::integer, line ->> 'hostname',
        $1::uuid, $2::bigint + place - 1
      from (
        select text::jsonb as line, level_value, place
        from unnest(string_to_array($3::text, chr(10)), $4::smallint[])
          with ordinality as lines (text, level_value, place)
        offset 0
      ) as records`;
  }

  /** As `insert`, but a record that is there already meets its own key. That is slower. */
  get insertAgain(): string {
    return `${this.insert} on conflict do nothing`;
  }

  /** Takes an age in days and the most records to delete, and gives their `count`. */
  get prune(): string {
    return `with pruned as (
        delete from ${this.quoted} where (writer, sequence) in (
          select writer, sequence from ${this.quoted}
          where time < now() - $1::float8 * interval '24 hours' order by time limit $2::integer
        ) returning 1
      ) select count(*)::integer as count from pruned`;
  }
}
