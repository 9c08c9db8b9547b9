import { BoundedCache } from '../../cache/bounded-cache.js';
import { isThenable } from '../../errors/thrown.js';
import { fs } from '../../platform/node-builtins.js';
import { Pending } from '../../sinks/deadline.js';
import { now } from '../../time/clock.js';
import type { ByteHost, ByteWriter, EntryInfo } from '../byte-sink.js';
import { createFolder } from './open-file.js';
import type { PathTemplate } from './path-template.js';

const MAX_OPEN_FILES = 64;
const MAX_CACHED_LOGGERS = 1024;

/** A writer to the file or files that a template names. It throws now if they cannot be written. */
export function templatedWriter(
  template: PathTemplate,
  host: ByteHost,
  open: (file: string) => ByteWriter,
): ByteWriter {
  host.currentFile = () => template.fill(now(), '');
  if (!template.has('date') && !template.has('logger')) return open(template.fill(now(), ''));
  return new TemplatedWriter(template, host, open);
}

class TemplatedWriter implements ByteWriter {
  /** By path, in the order in which they were opened. */
  private readonly writers = new Map<string, ByteWriter>();
  private readonly byLogger = new BoundedCache<string, ByteWriter>(MAX_CACHED_LOGGERS);
  private readonly closing = new Pending();
  private readonly isDated: boolean;
  private readonly isByLogger: boolean;
  private date = '';

  constructor(
    private readonly template: PathTemplate,
    private readonly host: ByteHost,
    private readonly open: (file: string) => ByteWriter,
  ) {
    this.isDated = template.has('date');
    this.isByLogger = template.has('logger');
    if (this.isByLogger) {
      createFolder(template.folder);
      fs.accessSync(template.folder, fs.constants.W_OK);
    } else this.writerFor(now(), '');
  }

  write(line: Uint8Array, info: EntryInfo): void {
    this.writerFor(info.time, this.isByLogger ? info.logger : '').write(line, info);
  }

  flush(): unknown {
    const results = Array.from(this.writers.values(), (writer) => writer.flush?.());
    const waits = [...results, this.closing.settled()].filter(isThenable);
    return waits.length > 0 ? Promise.all(waits) : undefined;
  }

  close(): unknown {
    for (const file of this.writers.keys()) this.retire(file);
    return this.closing.settled();
  }

  private writerFor(time: number, logger: string): ByteWriter {
    if (this.isDated && this.template.dateAt(time) !== this.date) {
      void this.close();
      this.date = this.template.dateAt(time);
    }
    return this.byLogger.get(logger) ?? this.find(this.template.fill(time, logger), logger);
  }

  private find(file: string, logger: string): ByteWriter {
    let writer = this.writers.get(file);
    if (writer === undefined) {
      const [oldest = ''] = this.writers.keys();
      if (this.writers.size >= MAX_OPEN_FILES) this.retire(oldest);
      this.writers.set(file, (writer = this.open(file)));
    }

    this.byLogger.set(logger, writer);
    return writer;
  }

  private retire(file: string): void {
    const writer = this.writers.get(file);
    this.writers.delete(file);
    this.byLogger.clear();
    try {
      const result = writer?.close?.();
      if (!isThenable(result)) return;
      this.closing.begin();
      void Promise.resolve(result)
        .catch((error) => this.host.fail(error))
        .finally(() => this.closing.end());
    } catch (error) {
      this.host.fail(error);
    }
  }
}
