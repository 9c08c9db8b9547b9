/**
 * A map that empties itself when it is full. A hit costs no bookkeeping, as it would in an LRU
 * cache, and a program's few real keys are soon back after a flood of others.
 */
export class BoundedCache<Key, Value> extends Map<Key, Value> {
  constructor(private readonly maxSize: number) {
    super();
  }

  override set(key: Key, value: Value): this {
    if (this.size >= this.maxSize && !this.has(key)) this.clear();
    return super.set(key, value);
  }
}
