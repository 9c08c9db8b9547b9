import { randomUUID } from 'node:crypto';
import { rename, rm } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { SystemReport } from '@log/core';
import { errorMessage, parseSize } from '@log/core/extend';
import { createFolder, formatTimestamp, TimeZone } from '@log/core/internal';
import type { DeadWriter } from '../reading/log.js';
import { kindOf, LogSet } from '../reading/log-set.js';
import { readHead } from '../reading/open-file.js';
import { BlockStore, textOf, type Block } from './block-store.js';
import { collect } from './collect.js';
import { readConfiguration, rulesOf, scrubConfiguration } from './configuration.js';
import { DEFAULT_MAX_SIZE, timeOf, type BundleOptions } from './options.js';
import { Scrubber } from './scrubber.js';
import { writeZip, type ZipEntry } from './zip.js';

/** The result of `bundle`. */
export interface Bundle {
  /** The absolute path of the zip file. */
  readonly path: string;
  /** The size of the zip file in bytes. */
  readonly size: number;
  /** The files in the zip file. */
  readonly files: readonly BundledFile[];
  /** The paths of the logs whose older records were dropped to stay within `maxSize`. */
  readonly cut: readonly string[];
  /** A message for each thing that could not be read and is missing from the bundle. */
  readonly problems: readonly string[];
}

/** One file in a bundle. */
export interface BundledFile {
  /** Its path in the zip file, such as `logs/app.log`. */
  readonly name: string;
  /** Its uncompressed size in bytes. */
  readonly size: number;
  /** Its number of lines. Only logs have it. */
  readonly lines?: number;
}

type File = BundledFile & ZipEntry;

const FORMAT_VERSION = 1;
const MAX_BLOCK_CHARS = 512 * 1024;
/** An estimate of the space that everything except the logs takes in the zip file. */
const RESERVED_BYTES = 2000;

/** Writes the zip file atomically. The caller must have checked the options. */
export async function pack(
  logs: readonly string[],
  options: BundleOptions,
  system: SystemReport,
): Promise<Bundle> {
  const { config, redact = {}, message, onProgress = () => undefined } = options;
  const path = resolve(options.out ?? defaultName());
  const maxSize = parseSize(options.maxSize ?? DEFAULT_MAX_SIZE);
  const [since, until] = [timeOf(options.since, 'start'), timeOf(options.until, 'end')].map(
    (time) => (Number.isNaN(time) ? undefined : time),
  );
  prepareToWrite(path);

  const problems: string[] = [];
  const deadWriters: DeadWriter[] = [];
  const onProblem = (problem: string): void => void problems.push(problem);
  const configFiles = config === false ? [] : readConfiguration(config, onProblem);
  const scrubber = new Scrubber(rulesOf(configFiles, redact, onProblem));
  const store = new BlockStore(maxSize - RESERVED_BYTES);
  const problemsBefore = problems.length;
  const listener = { onProblem, onDeadWriter: (writer: DeadWriter) => deadWriters.push(writer) };
  const set = new LogSet(logs, { archives: true, follow: false, listener });
  try {
    const range = (since ?? until) === undefined ? undefined : { since, until };
    const blockLength = Math.min(MAX_BLOCK_CHARS, maxSize / 2);
    await collect(set.logs, { store, scrubber, range, blockLength, onProblem, onProgress });
  } finally {
    set.close();
  }
  if (problems.length > problemsBefore && logFiles(store).length === 0) {
    throw new Error(problems.slice(problemsBefore).join('\n'));
  }

  const extras = [
    jsonFile('system.json', scrubber.value(system)),
    ...configFiles.map(({ name, data }) =>
      jsonFile(
        `config/${name.endsWith('.json') ? name : `${name}.json`}`,
        scrubConfiguration(data, scrubber),
      ),
    ),
  ];
  const about = {
    created: system.time,
    message,
    since: since && formatTimestamp(since),
    until: until && formatTimestamp(until),
  };
  // The store's size is an estimate, so write the file, and drop more records until it fits.
  for (;;) {
    const cut = store.storedLogs
      .filter(({ isTruncated }) => isTruncated)
      .map((storedLog) => storedLog.path);
    const listed = [...extras, ...logFiles(store)];
    const contents = scrubber.value({
      ...about,
      files: listed.map(listing),
      cut,
      deaths: deadWriters,
      problems,
    });
    const files = [
      jsonFile('manifest.json', { version: FORMAT_VERSION, ...(contents as object) }),
      ...listed,
    ];
    const size = await writeIfItFits(path, withProgress(files, onProgress), maxSize);
    if (size <= maxSize) return { path, size, files: files.map(listing), cut, problems };
    if (!store.shrinkBy(size - maxSize)) {
      throw new Error(`the bundle takes ${size} bytes without any log, which is above its limit`);
    }
  }
}

function defaultName(): string {
  const time = new TimeZone().localTime(Date.now()).slice(0, 19);
  return `support-${time.replaceAll(':', '').replace('T', '-')}.zip`;
}

/** Creates the folder. Only a zip file may be replaced, so `--out logs/*` cannot destroy a log. */
function prepareToWrite(path: string): void {
  const kind = kindOf(path);
  // Folders for files of mode 0o666 get 0o777 less the umask, as they do from `mkdir -p`.
  if (kind === undefined) return createFolder(dirname(path), 0o666);
  const head = kind === 'file' ? readHead(path) : undefined;
  const isReplaceable =
    head?.length === 0 ? path.endsWith('.zip') : head?.toString('latin1', 0, 2) === 'PK';
  if (!isReplaceable) throw new Error(`${path} is there already, and is not a zip file`);
}

async function writeIfItFits(
  path: string,
  files: readonly ZipEntry[],
  maxSize: number,
): Promise<number> {
  const temporary = `${path}.${randomUUID().slice(0, 8)}.partial`;
  try {
    const size = await writeZip(temporary, files);
    if (size <= maxSize) await rename(temporary, path);
    return size;
  } catch (error) {
    throw new Error(`cannot write ${path}: ${errorMessage(error)}`, { cause: error });
  } finally {
    await rm(temporary, { force: true });
  }
}

function jsonFile(name: string, data: unknown): File {
  const bytes = Buffer.from(`${JSON.stringify(data, undefined, 2)}\n`);
  return { name, size: bytes.length, read: () => [bytes] };
}

function logFiles({ storedLogs }: BlockStore): File[] {
  const byName = new Map<string, Block[]>();
  for (const block of storedLogs.flatMap(({ blocks }) => blocks)) {
    if (!byName.get(block.name)?.push(block)) byName.set(block.name, [block]);
  }
  return Array.from(byName, ([name, blocks]) => ({
    name,
    size: blocks.reduce((sum, { size }) => sum + size, 0),
    lines: blocks.reduce((sum, { lines }) => sum + lines, 0),
    async *read() {
      for (const block of blocks) yield await textOf(block);
    },
  }));
}

function listing({ name, size, lines }: File): BundledFile {
  return lines === undefined ? { name, size } : { name, size, lines };
}

function withProgress(
  files: readonly File[],
  onProgress: NonNullable<BundleOptions['onProgress']>,
): ZipEntry[] {
  const total = files.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  return files.map((file) => ({
    name: file.name,
    async *read() {
      for await (const bytes of file.read()) {
        yield bytes;
        onProgress({ step: 'writing', done: (done += bytes.length), total });
      }
    },
  }));
}
