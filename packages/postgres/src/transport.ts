import {
  errorCode,
  errorMessage,
  type Batch,
  type SendFailure,
  type Transport,
} from '@log/core/extend';
import type { Connection } from './connection/connection.js';
import { SCHEMA_MARK, type Table } from './table.js';

const UNDEFINED_TABLE = '42P01';
const READ_ONLY = '25006';
const DUPLICATE_OBJECT = /^(?:42P06|42P07|23505)$/;
/** The SQLSTATE classes of bad data, a broken constraint, a passed limit and a trigger's `raise`. */
const BAD_RECORD = /^(?:22|23|54|P0)...$/;

const PRUNING_INTERVAL_MS = 600_000;
/** More than a batch can hold, so that pruning keeps up, and few enough to hold up no insert. */
const MAX_PRUNED = 10_000;

export class PostgresTransport implements Transport {
  readonly batchSize = 512 * 1024;
  private readonly writer = crypto.randomUUID();
  private hasTable = false;
  private firstUnsent = 0;
  private pruningDue = 0;

  constructor(
    private readonly connection: Connection,
    private readonly table: Table,
    private readonly keptDays: number | undefined,
  ) {}

  async send(batch: Batch, signal: AbortSignal): Promise<SendFailure | undefined> {
    const { connection, table, writer } = this;
    if (!this.hasTable) await this.prepareTable(signal);
    const statement = batch.first < this.firstUnsent ? table.insertAgain : table.insert;
    this.firstUnsent = Math.max(this.firstUnsent, batch.first + batch.count);
    const values = [
      writer,
      batch.first,
      batch.lines().join('\n'),
      `{${batch.levelValues().join()}}`,
    ];
    try {
      await connection.query(statement, values, signal);
    } catch (error) {
      const code = errorCode(error) ?? '';
      if (BAD_RECORD.test(code)) return { kind: 'bad-record', error };
      if (code === UNDEFINED_TABLE) this.hasTable = false;
      // After a failover, only a new connection reaches the new primary.
      if (code === READ_ONLY) connection.close();
      throw error;
    }
    return this.prune(signal);
  }

  close(): void {
    this.connection.close();
  }

  /** A table that is there needs no right to create one. */
  private async prepareTable(signal: AbortSignal): Promise<void> {
    const { connection, table } = this;
    let [found] = await connection.query(table.readMark, [], signal);
    if (found === undefined) {
      await connection.query(table.create, [], signal).catch((error: unknown) => {
        if (!DUPLICATE_OBJECT.test(errorCode(error) ?? '')) throw error;
      });
      [found] = await connection.query(table.readMark, [], signal);
    }
    if (found === undefined) throw new Error(`the table ${table.name} could not be created`);
    // Pruning would delete from a table that belongs to something else.
    if (found.mark !== SCHEMA_MARK) {
      const mark = JSON.stringify(found.mark);
      throw new Error(`the comment on the table ${table.name} is ${mark}, not "${SCHEMA_MARK}"`);
    }
    this.hasTable = true;
  }

  private async prune(signal: AbortSignal): Promise<SendFailure | undefined> {
    const { connection, table, keptDays } = this;
    if (keptDays === undefined || performance.now() < this.pruningDue) return undefined;
    // Set first, so that pruning that fails or hangs is not tried with every batch.
    this.pruningDue = performance.now() + PRUNING_INTERVAL_MS;
    try {
      const [pruned] = await connection.query(table.prune, [keptDays, MAX_PRUNED], signal);
      if (pruned?.count === MAX_PRUNED) this.pruningDue = 0;
      return undefined;
    } catch (cause) {
      const error = new Error(`old records cannot be deleted: ${errorMessage(cause)}`);
      return { kind: 'partial', rejected: 0, error };
    }
  }
}
