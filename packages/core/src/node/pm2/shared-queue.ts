const [LOCK, LENGTH] = [0, 1];
const HEADER_BYTES = 8;
/** A holder only copies bytes, so one that takes this long has been terminated. */
const MAX_HOLD_MS = 250;

/** The part of `Atomics` that is newer than the types in use. */
interface AsyncAtomics {
  waitAsync(words: Int32Array, index: number, value: number): { value: unknown };
}

/**
 * Texts without line feeds that any thread adds and one thread takes. Unlike a message port, it has
 * a fixed size, and a worker can get it through `getEnvironmentData`.
 */
export class SharedQueue {
  private readonly words: Int32Array;
  private readonly bytes: Buffer;

  constructor(memory: SharedArrayBuffer) {
    this.words = new Int32Array(memory, 0, 2);
    this.bytes = Buffer.from(memory, HEADER_BYTES);
  }

  /** Returns false if there is no room. */
  add(text: string): boolean {
    const line = Buffer.from(`${text}\n`);
    return this.withLock((length) => {
      if (length + line.length > this.bytes.length) return false;
      this.bytes.set(line, length);
      Atomics.store(this.words, LENGTH, length + line.length);
      Atomics.notify(this.words, LENGTH);
      return true;
    });
  }

  takeAll(): string[] {
    const text = this.withLock((length) => {
      Atomics.store(this.words, LENGTH, 0);
      return this.bytes.toString('utf8', 0, length);
    });
    return text.split('\n').slice(0, -1);
  }

  /** Resolves once there is something to take. It does not keep the thread alive. */
  async filled(): Promise<void> {
    await (Atomics as unknown as AsyncAtomics).waitAsync(this.words, LENGTH, 0).value;
  }

  private withLock<Result>(work: (length: number) => Result): Result {
    const { words } = this;
    while (Atomics.exchange(words, LOCK, 1) === 1) {
      if (Atomics.wait(words, LOCK, 1, MAX_HOLD_MS) === 'timed-out') break;
    }
    try {
      return work(Atomics.load(words, LENGTH));
    } finally {
      Atomics.store(words, LOCK, 0);
      Atomics.notify(words, LOCK);
    }
  }
}
