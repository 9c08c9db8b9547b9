import { ByteBuffer } from '../../formats/byte-buffer.js';
import { QueuedBatch } from './batch.js';

/** What a batch takes beyond its bytes. It matters when a slow stream makes many small ones. */
const OVERHEAD = 256;
/** A sent batch counts as acknowledged at the third call of `age`. */
const GENERATIONS = 3;

/**
 * Records in the order of their numbers: those that were sent but not acknowledged, those that
 * wait in batches, and those of the batch that is being filled. Together they keep to `capacity`.
 */
export class Queue {
  /** The number that the next record gets. */
  end = 0;
  private unacknowledged: { readonly batch: QueuedBatch; age: number }[] = [];
  private waiting: QueuedBatch[] = [];
  private readonly filling = new ByteBuffer();
  private fillingCount = 0;
  /** The bytes in `unacknowledged` and `waiting`. */
  private packed = 0;

  constructor(
    readonly capacity: number,
    private readonly batchSize: number,
  ) {}

  /** The number of the first record that is yet to be sent, or `end`. */
  get start(): number {
    return this.waiting[0]?.first ?? this.end - this.fillingCount;
  }

  get isEmpty(): boolean {
    return this.start === this.end;
  }

  get hasFullBatch(): boolean {
    return this.waiting.length > 0;
  }

  get hasUnacknowledged(): boolean {
    return this.unacknowledged.length > 0;
  }

  /** Copies the record, unless there is no room. Unacknowledged records give way to it. */
  add(record: Uint8Array): boolean {
    const { filling, capacity } = this;
    if (record.length > capacity) return false;
    if (filling.size + record.length > this.batchSize) this.pack();
    while (this.packed + filling.size + record.length > capacity) {
      if (!this.hasUnacknowledged) return false;
      this.acknowledge(1);
    }
    filling.append(record);
    this.fillingCount++;
    this.end++;
    return true;
  }

  /** The batch to send next. It stays in the queue. */
  peek(): QueuedBatch | undefined {
    if (!this.hasFullBatch) this.pack();
    return this.waiting[0];
  }

  /** Replaces the next batch with its halves, unless it holds one record. */
  halve(): boolean {
    const count = this.peek()?.count ?? 0;
    if (count > 1) this.cutAt(this.start + (count >> 1));
    return count > 1;
  }

  /** Removes the unsent records whose numbers are below `mark`. */
  take(mark: number): QueuedBatch[] {
    if (mark > this.end - this.fillingCount) this.pack();
    const batches = this.waiting.splice(0, this.cutAt(mark));
    for (const batch of batches) this.packed -= batch.size + OVERHEAD;
    return batches;
  }

  /** Takes the next batch as sent, but keeps it for `requeue`. */
  markSent(): void {
    const batch = this.waiting.shift();
    if (batch !== undefined) this.unacknowledged.push({ batch, age: 0 });
  }

  /** Puts what is unacknowledged back among the unsent. */
  requeue(): void {
    this.waiting = [...this.unacknowledged.map(({ batch }) => batch), ...this.waiting];
    this.unacknowledged = [];
  }

  /** Returns whether a batch has now been unacknowledged for long enough to count as delivered. */
  age(): boolean {
    const count = this.unacknowledged.filter((sent) => ++sent.age >= GENERATIONS).length;
    this.acknowledge(count);
    return count > 0;
  }

  /** Takes the oldest unacknowledged batches as delivered. */
  acknowledge(count: number = this.unacknowledged.length): void {
    for (const { batch } of this.unacknowledged.splice(0, count))
      this.packed -= batch.size + OVERHEAD;
  }

  private pack(): void {
    const { filling, fillingCount } = this;
    if (fillingCount === 0) return;
    this.waiting.push(QueuedBatch.copyOf(filling.view(), this.end - fillingCount, fillingCount));
    this.packed += filling.size + OVERHEAD;
    filling.clear();
    this.fillingCount = 0;
  }

  /** Sees that no waiting batch straddles `mark`, and returns how many lie before it. */
  private cutAt(mark: number): number {
    const index = this.waiting.findIndex((batch) => batch.end > mark);
    const batch = this.waiting[index];
    if (batch === undefined) return this.waiting.length;
    if (batch.first >= mark) return index;
    this.waiting.splice(index, 1, ...batch.split(mark - batch.first));
    this.packed += OVERHEAD;
    return index + 1;
  }
}
