import { CompleteSink } from '@log/core';
import { Filter } from '@log/core';
import { LevelInput } from '@log/core';
import { LevelName } from '@log/core';
import { LogMethod } from '@log/core';
import { LogRecord } from '@log/core';
import { Logger } from '@log/core';
import { SinkInput } from '@log/core';
import { SinkOptions } from '@log/core';
import { Writable } from 'node:stream';
interface CaptureConsoleOptions {
  logger?: Logger;
}
interface DebugFlag {
  readonly name: string;
  readonly on: boolean;
}
interface DebugFlagOptions {
  default?: boolean;
}
interface DumpVectorOptions {
  interleaved?: boolean;
}
interface FlightRecorderOptions extends SinkOptions {
  holdBelow?: LevelName;
  trigger?: LevelName;
  maxRecords?: number;
  maxBytes?: number;
  by?: string;
}
interface HexdumpOptions {
  type?: NumberType;
  endian?: 'little' | 'big';
  width?: number;
  offset?: number;
  maxBytes?: number;
  redact?: boolean;
}
interface LineStreamOptions {
  logger?: Logger;
  level?: LevelInput | ((line: string) => LevelInput);
}
interface TagFilterOptions {
  any?: readonly string[];
  all?: readonly string[];
  none?: readonly string[];
}
interface Target {
  logger?: Logger;
  level?: LevelInput;
}
interface ThrottleOptions extends SinkOptions {
  limit?: number;
  interval?: number;
  sample?: number;
  key?: (record: LogRecord) => string;
}
interface Trap {
  readonly add: LogMethod;
  readonly hit: (...args: unknown[]) => boolean;
  readonly reset: () => void;
  readonly hits: number;
  readonly full: boolean;
}
interface TrapOptions extends Target {
  count: number;
  onFull?: (lines: readonly LogRecord[]) => unknown;
  maxLines?: number;
}
type Vector =
  | ArrayLike<Real | Complex>
  | {
      readonly re: ArrayLike<Real>;
      readonly im: ArrayLike<Real>;
    };
declare function captureConsole(options?: CaptureConsoleOptions): () => void;
declare function check(condition: unknown, ...args: unknown[]): boolean;
declare function debugFlag(name: string, options?: DebugFlagOptions): DebugFlag;
declare function dumpVector(
  path: string | URL,
  name: string,
  data: Vector,
  options?: DumpVectorOptions,
): boolean;
declare function flightRecorder(sink: SinkInput, options?: FlightRecorderOptions): CompleteSink;
declare function here(target?: Target): void;
declare function hexdump(
  data: ArrayBufferView | ArrayBufferLike | string,
  options?: HexdumpOptions,
): string;
declare function lineStream(options?: LineStreamOptions): Writable;
declare function listFlags(): DebugFlag[];
declare function milestone(name: string, ...args: unknown[]): void;
declare function setFlag(name: string, on: boolean | undefined): void;
declare function tagFilter(options: TagFilterOptions): Filter;
declare function throttle(sink: SinkInput, options?: ThrottleOptions): CompleteSink;
declare function trap(options: TrapOptions): Trap;
declare function withTags<Result>(tags: string | readonly string[], run: () => Result): Result;
type NumberType = `${'int' | 'uint'}${8 | 16 | 32 | 64}` | `float${32 | 64}`;
type Real = number | bigint;
type Complex =
  | {
      readonly re: number;
      readonly im: number;
    }
  | readonly [re: number, im: number];
export {
  CaptureConsoleOptions,
  DebugFlag,
  DebugFlagOptions,
  DumpVectorOptions,
  FlightRecorderOptions,
  HexdumpOptions,
  LineStreamOptions,
  TagFilterOptions,
  Target,
  ThrottleOptions,
  Trap,
  TrapOptions,
  Vector,
  captureConsole,
  check,
  debugFlag,
  dumpVector,
  flightRecorder,
  here,
  hexdump,
  lineStream,
  listFlags,
  milestone,
  setFlag,
  tagFilter,
  throttle,
  trap,
  withTags,
};
