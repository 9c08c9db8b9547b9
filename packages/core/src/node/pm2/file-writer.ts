import type { ByteHost, ByteWriter, EntryInfo } from '../byte-sink.js';
import { writeLine } from '../file/destination.js';
import { FileTarget } from '../file/file-target.js';
import type { Pm2App, StreamType } from './app.js';
import { decorate } from './decorate.js';
import type { LiveLog } from './live-log.js';

/**
 * Does what pm2's `process.stdout.write` does, but the line is in the files when the call returns.
 * pm2's own function queues without a limit, and loses its queue when the process ends.
 */
export class Pm2FileWriter implements ByteWriter {
  private readonly files: readonly FileTarget[];
  private notShown = 0;

  constructor(
    private readonly app: Pm2App,
    private readonly type: StreamType,
    private readonly show: LiveLog,
    private readonly host: ByteHost,
  ) {
    this.files = app.files[type].map((file) => new FileTarget(file, { mode: 0o666 }));
  }

  write(line: Uint8Array, { time }: Pick<EntryInfo, 'time'>): void {
    const text = decorate(this.app, this.type, textOf(line), time);
    const bytes = Buffer.from(text);
    const errors: unknown[] = [];
    for (const file of this.files) {
      try {
        writeLine(file, bytes, time, this.host);
      } catch (error) {
        errors.push(error);
      }
    }
    this.showOrCount(text, time);
    if (errors.length === 0) return;
    if (errors.length === this.files.length) throw errors[0];
    this.host.fail(errors[0]);
  }

  close(): void {
    for (const file of this.files) file.close();
  }

  private showOrCount(text: string, time: number): void {
    const { app, type, notShown } = this;
    if (!this.show(type, text)) this.notShown++;
    else if (notShown > 0) {
      const note = this.host.note('warn', `pm2 logs fell behind, and left out ${notShown} records`);
      if (this.show(type, decorate(app, type, textOf(note), time))) this.notShown = 0;
    }
  }
}

export function textOf(line: Uint8Array): string {
  return Buffer.from(line.buffer, line.byteOffset, line.length).toString();
}
