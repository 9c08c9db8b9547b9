import { LogRecord } from '@log/core';
import { Sink } from '@log/core';
import { SinkInput } from '@log/core';
import { SinkOptions } from '@log/core';
interface ConformanceCheck {
  readonly name: string;
  readonly run: () => Promise<void>;
}
interface MemorySink extends Sink {
  readonly records: LogRecord[];
  readonly messages: string[];
  clear(): void;
}
interface SinkUnderTest {
  readonly sink: SinkInput;
  read(expected: number): readonly string[] | Promise<readonly string[]>;
  dispose?(): unknown;
}
declare function memorySink(options?: SinkOptions): MemorySink;
declare function sinkConformance(
  open: () => SinkUnderTest | Promise<SinkUnderTest>,
): ConformanceCheck[];
export { ConformanceCheck, MemorySink, SinkUnderTest, memorySink, sinkConformance };
