import type { LogRecord, SinkOptions } from '@log/core';
import { is, SINK_RULES, type Rules } from '@log/core/extend';

export interface ThrottleOptions extends SinkOptions {
  /** How many records of one kind pass in each interval. Default 10. */
  limit?: number;
  /** In milliseconds. Default 1,000. */
  interval?: number;
  /** Beyond the limit, one record in this many still passes. Default: none does. */
  sample?: number;
  /** Names a record's kind. Default: its level, logger and message. */
  key?: (record: LogRecord) => string;
}

export const THROTTLE_RULES: Rules<ThrottleOptions> = {
  ...SINK_RULES,
  limit: is.integer(1),
  interval: is.integer(1),
  sample: is.integer(1),
  key: is.func,
};
