import { BoundedCache } from '../../cache/bounded-cache.js';
import { isThenable } from '../../errors/thrown.js';
import { platform } from '../../platform/index.js';
import { fs } from '../../platform/node-builtins.js';
import { Pending } from '../../sinks/deadline.js';
import { now } from '../../time/clock.js';
import type { ByteHost, ByteWriter, EntryInfo } from '../byte-sink.js';
import { createFolder } from './create.js';
import type { PathTemplate } from './path-template.js';

/** `isBrief` says that the writer will take one line and be closed. */
export type OpenWriter = (file: string, isBrief: boolean) => ByteWriter;

interface OpenFile {
  readonly writer: ByteWriter;
  /** Whether it has taken a line since idle files were last closed. */
  isUsed: boolean;
}

const DEFAULT_MAX_OPEN = 64;
const MAX_CACHED_LOGGERS = 4096;
const IDLE_MS = 10_000;

/**
 * A writer to the file or files that a template names. It throws now if they cannot be written.
 * `maxOpen` is how many files it keeps open.
 */
export function templatedWriter(
  template: PathTemplate,
  host: ByteHost,
  open: OpenWriter,
  maxOpen: number = DEFAULT_MAX_OPEN,
): ByteWriter {
  host.currentFile = () => template.fill(now(), '');
  if (template.has('date') || template.has('logger')) {
    return new TemplatedWriter(template, host, open, maxOpen);
  }
  return open(template.fill(now(), ''), false);
}

/**
 * Keeps as many files open as it may, and opens each further one for a single line. To close the
 * oldest instead would close every file just before its turn, when many are written in turn.
 */
class TemplatedWriter implements ByteWriter {
  private readonly byPath = new Map<string, OpenFile>();
  private readonly byLogger = new BoundedCache<string, OpenFile>(MAX_CACHED_LOGGERS);
  private readonly closing = new Pending();
  private readonly isDated: boolean;
  private readonly isByLogger: boolean;
  private closeIdleAt = 0;
  private date = '';

  constructor(
    private readonly template: PathTemplate,
    private readonly host: ByteHost,
    private readonly open: OpenWriter,
    private readonly maxOpen: number,
  ) {
    this.isDated = template.has('date');
    this.isByLogger = template.has('logger');
    if (this.isByLogger) {
      createFolder(template.folder, undefined, 'parent');
      fs.accessSync(template.folder, fs.constants.W_OK);
    } else this.find(now(), '');
  }

  write(line: Uint8Array, info: EntryInfo): void {
    const logger = this.isByLogger ? info.logger : '';
    const file = this.find(info.time, logger);
    if (file !== undefined) {
      file.isUsed = true;
      return file.writer.write(line, info);
    }
    const writer = this.open(this.template.fill(info.time, logger), true);
    try {
      writer.write(line, info);
    } finally {
      this.closeWriter(writer);
    }
  }

  flush(): unknown {
    const results = Array.from(this.byPath.values(), ({ writer }) => writer.flush?.());
    const waits = [...results, this.closing.settled()].filter(isThenable);
    return waits.length > 0 ? Promise.all(waits) : undefined;
  }

  close(): unknown {
    for (const path of this.byPath.keys()) this.closeFile(path);
    return this.closing.settled();
  }

  /** The open file for such a record, or `undefined` if too many are open. */
  private find(time: number, logger: string): OpenFile | undefined {
    if (this.isDated && this.template.dateAt(time) !== this.date) {
      void this.close();
      this.date = this.template.dateAt(time);
    }
    let file = this.byLogger.get(logger);
    if (file !== undefined) return file;
    const path = this.template.fill(time, logger);
    file = this.byPath.get(path);
    if (file === undefined) {
      if (!this.makeRoom()) return undefined;
      this.byPath.set(path, (file = { writer: this.open(path, false), isUsed: true }));
    }
    this.byLogger.set(logger, file);
    return file;
  }

  private makeRoom(): boolean {
    if (this.byPath.size < DEFAULT_MAX_OPEN) return true;
    if (platform.monotonic() >= this.closeIdleAt) {
      this.closeIdleAt = platform.monotonic() + IDLE_MS;
      for (const [path, file] of this.byPath) {
        if (file.isUsed) file.isUsed = false;
        else this.closeFile(path);
      }
    }
    return this.byPath.size < this.maxOpen;
  }

  private closeFile(path: string): void {
    const file = this.byPath.get(path);
    this.byLogger.clear();
    this.byPath.delete(path);
    if (file !== undefined) this.closeWriter(file.writer);
  }

  private closeWriter(writer: ByteWriter): void {
    try {
      const result = writer.close?.();
      if (!isThenable(result)) return;
      void Promise.resolve(result)
        .catch((error) => this.host.fail(error))
        .finally(() => this.closing.end());
      this.closing.begin();
    } catch (error) {
      this.host.fail(error);
    }
  }
}
