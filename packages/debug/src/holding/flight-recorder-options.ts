import type { LevelName, SinkOptions } from '@log/core';
import { is, SINK_RULES, type Rules } from '@log/core/extend';
import { aBuiltInLevel } from '@log/core/internal';

export interface FlightRecorderOptions extends SinkOptions {
  /** Records below this level are held back. Default `'info'`. */
  holdBelow?: LevelName;
  /** A record of this level or above writes what its context holds. Default `'error'`. */
  trigger?: LevelName;
  /** How many records one context holds. Default 200. */
  maxRecords?: number;
  /** The memory for all contexts together. Default 4 MiB. */
  maxBytes?: number;
  /** A field, such as `'jobId'`, whose value groups the records that have it, in place of their context. */
  by?: string;
}

export const FLIGHT_RECORDER_RULES: Rules<FlightRecorderOptions> = {
  ...SINK_RULES,
  holdBelow: aBuiltInLevel,
  trigger: aBuiltInLevel,
  maxRecords: is.integer(1),
  maxBytes: is.integer(1024),
  by: is.string,
};
