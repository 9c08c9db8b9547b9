import { LogRecord } from '@log/core';
import { Logger } from '@log/core';
declare class LogTestingModule {}
declare class MemoryLog {
  readonly records: LogRecord[];
  readonly logger: Logger;
  get messages(): string[];
  clear(): void;
}
export { LogTestingModule, MemoryLog };
