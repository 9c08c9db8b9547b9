import { CompleteSink } from '@log/core';
import { Durability } from '@log/core';
import { FileSinkOptions } from '@log/core';
import { SinkOptions } from '@log/core';
type FixedLengthColumns = {
  readonly [Name in ColumnName]?: number;
};
interface FixedLengthFileOptions extends SinkOptions {
  maxRecords?: number;
  archive?: string | URL;
  columns?: FixedLengthColumns;
  timeZone?: string;
  mode?: number;
}
interface FixedLengthReader {
  readonly columns: FixedLengthColumns;
  readonly recordSize: number;
  count(): number;
  at(index: number): FixedLengthRecord | undefined;
  records(after?: number): Generator<FixedLengthRecord, void, undefined>;
}
type FixedLengthRecord = {
  readonly [Name in ColumnName]?: string;
} & {
  readonly number: number;
};
interface JournalContents {
  readonly path: string;
  readonly log: string;
  readonly pid: number;
  readonly tid: number;
  readonly alive: boolean;
  readonly damaged: boolean;
  readonly lines: string[];
}
interface KeepOptions {
  files?: number;
  days?: number;
  size?: Size;
}
interface RecoverOptions {
  format?: RotatingFileOptions['format'];
  lockTimeout?: number;
}
interface Recovery {
  readonly pid: number;
  readonly tid: number;
  readonly records: number;
  readonly damaged?: string;
}
interface RotatingFileOptions extends Omit<FileSinkOptions, 'durability' | 'append' | 'keepOpen'> {
  maxSize?: Size;
  every?: string;
  restarts?: number;
  timeZone?: string;
  keep?: KeepOptions;
  compress?: boolean;
  durability?: Durability | 'journaled';
  lockTimeout?: number;
  onRotate?: (rotation: RotationEvent) => unknown;
}
interface RotatingFileSink extends CompleteSink {
  readonly durability: NonNullable<RotatingFileOptions['durability']>;
  rotate(): void;
  reopen(): void;
}
interface RotationEvent {
  readonly path: string;
  readonly archive: string;
  readonly reason: 'size' | 'period' | 'restart' | 'manual';
}
declare function fixedLengthFile(
  path: string | URL,
  options?: FixedLengthFileOptions,
): CompleteSink;
declare function fixedLengthReader(source: Source): FixedLengthReader;
declare function isFixedLengthFile(source: Source): boolean;
declare function listLogFiles(path: string | URL): string[];
declare function readJournals(path: string | URL): JournalContents[];
declare function recover(path: string | URL, options?: RecoverOptions): Recovery[];
declare function rotatingFile(path: string | URL, options?: RotatingFileOptions): RotatingFileSink;
type ColumnName = BuiltInColumn | `field.${string}`;
type Size = number | string;
type Source = string | URL | Uint8Array;
type BuiltInColumn = (typeof BUILT_IN)[number];
declare const BUILT_IN: readonly [
  'date',
  'time',
  'offset',
  'level',
  'pid',
  'tid',
  'hostname',
  'module',
  'procedure',
  'file',
  'line',
  'tags',
  'description',
];
export {
  FixedLengthColumns,
  FixedLengthFileOptions,
  FixedLengthReader,
  FixedLengthRecord,
  JournalContents,
  KeepOptions,
  RecoverOptions,
  Recovery,
  RotatingFileOptions,
  RotatingFileSink,
  RotationEvent,
  fixedLengthFile,
  fixedLengthReader,
  isFixedLengthFile,
  listLogFiles,
  readJournals,
  recover,
  rotatingFile,
};
