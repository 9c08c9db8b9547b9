import type { LogRecord } from '@log/core';
import { splitTime } from '@log/core/extend';
import type { HrTime, SpanContext } from '@opentelemetry/api';
import { attributesOf, type Attributes } from './attributes.js';
import { takeSpan } from './span.js';

/** A record in the terms of OpenTelemetry's log data model. */
export interface OtelRecord {
  readonly scope: string;
  readonly time: HrTime;
  readonly severityNumber: number;
  readonly severityText: string;
  readonly body: string;
  readonly attributes: Attributes;
  readonly span: SpanContext | undefined;
}

/** A scope must have a name, which the root logger has not. */
const ROOT_SCOPE = '@log';

export function toOtelRecord(record: LogRecord, active: SpanContext | undefined): OtelRecord {
  const attributes = attributesOf(record);
  const [seconds, microseconds] = splitTime(record.time);
  return {
    scope: record.logger || ROOT_SCOPE,
    time: [seconds, microseconds * 1e3],
    severityNumber: severityNumberOf(record.levelValue),
    severityText: record.level,
    body: record.msg,
    attributes,
    span: active ?? takeSpan(attributes),
  };
}

/** Each ten level values share four severities, from TRACE (1) to FATAL4 (24). `notice` is INFO2. */
function severityNumberOf(levelValue: number): number {
  const value = Math.min(Math.max(levelValue, 10), 69);
  return 1 + 4 * Math.floor(value / 10 - 1) + Math.floor((value % 10) / 3);
}
