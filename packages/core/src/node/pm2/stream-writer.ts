import type { Writable } from 'node:stream';
import { platform } from '../../platform/index.js';
import { timers, withSpareStack } from '../../platform/node-builtins.js';
import { onExit } from '../../thread/exit.js';
import type { ByteHost, ByteWriter, EntryInfo } from '../byte-sink.js';
import { LineBatch } from '../file/line-batch.js';
import { textOf, type Pm2FileWriter } from './file-writer.js';

/**
 * For a worker that has no relay, whose only way to `pm2 logs` is its `process.stdout`. That holds
 * one batch at most. What cannot wait for it, in a flood or at exit, goes straight to the files.
 */
export class Pm2StreamWriter implements ByteWriter {
  private readonly batch = new LineBatch();
  private readonly cancelExitHook = onExit(() => this.writeToFiles());
  private isBusy = false;

  constructor(
    private readonly stream: Writable,
    private readonly files: Pm2FileWriter,
    private readonly host: ByteHost,
  ) {}

  write(line: Uint8Array, { time }: EntryInfo): void {
    if (!this.batch.hasRoomFor(line)) this.writeToFiles();
    this.batch.add(line, time);
    if (platform.isExiting()) return this.writeToFiles();
    if (this.isBusy) return;
    withSpareStack(() => timers.setImmediate(() => this.writeToStream()));
    this.isBusy = true;
  }

  /** The stream cannot tell when pm2 has written a line. */
  flush(): void {
    this.writeToFiles();
  }

  close(): void {
    this.cancelExitHook();
    this.writeToFiles();
    this.files.close();
  }

  /** One write for each line, since pm2 stamps each write, and one message for them all. */
  private writeToStream(): void {
    const texts = this.batch.takeLines().map(textOf);
    const last = texts.pop();
    this.isBusy = last !== undefined;
    if (last === undefined) return;
    this.stream.cork();
    for (const text of texts) this.stream.write(text);
    this.stream.write(last, () => this.writeToStream());
    this.stream.uncork();
  }

  private writeToFiles(): void {
    const { batch } = this;
    const times = Array.from({ length: batch.count }, (_, index) => batch.timeOf(index));
    for (const [index, line] of batch.takeLines().entries()) {
      try {
        this.files.write(line, { time: times[index] ?? 0 });
      } catch (error) {
        this.host.fail(error, [line]);
      }
    }
  }
}
