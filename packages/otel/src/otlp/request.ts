import type { Batch } from '@log/core/extend';
import { JsonLogsSerializer, ProtobufLogsSerializer } from '@opentelemetry/otlp-transformer';
import type { Attributes } from '../model/attributes.js';
import { toOtelRecord } from '../model/record.js';
import { parseSpanText } from '../model/span.js';
import type { Settings } from './settings.js';

type Serializer = typeof ProtobufLogsSerializer;
type ExportedRecord = Parameters<Serializer['serializeRequest']>[0][number];

export function serializerFor({ isJson }: Settings): Serializer {
  return isJson ? JsonLogsSerializer : ProtobufLogsSerializer;
}

/** The body of the request that exports a batch. */
export function encodeRequest(batch: Batch, settings: Settings): Uint8Array {
  // The serializer tells scopes apart by their identity.
  const scopes = new Map<string, { name: string }>();
  const spans = batch.annotations();
  const records = batch.records().map((logged, index): ExportedRecord => {
    const spanText = spans[index];
    const active = spanText === undefined ? undefined : parseSpanText(spanText);
    const record = toOtelRecord(logged, active);
    const scope = scopes.get(record.scope) ?? { name: record.scope };
    scopes.set(record.scope, scope);
    const { attributes, dropped } = applyLimits(record.attributes, settings);
    return {
      resource: settings.resource,
      instrumentationScope: scope,
      hrTime: record.time,
      hrTimeObserved: record.time,
      severityNumber: record.severityNumber,
      severityText: record.severityText,
      body: record.body,
      attributes: attributes as ExportedRecord['attributes'],
      droppedAttributesCount: dropped,
      spanContext: record.span,
    };
  });
  return serializerFor(settings).serializeRequest(records) ?? new Uint8Array();
}

function applyLimits(
  all: Attributes,
  settings: Settings,
): { attributes: unknown; dropped: number } {
  const { isJson, maxAttributes, maxValueLength } = settings;
  if (!isJson && maxAttributes === Infinity && maxValueLength === Infinity) {
    return { attributes: all, dropped: 0 };
  }
  const fit = (value: unknown): unknown => {
    if (typeof value === 'string') return cut(value, maxValueLength);
    // The JSON serializer would call it an int64, for which a receiver refuses the whole request.
    if (typeof value === 'number' && isJson && Math.abs(value) >= 2 ** 63) return String(value);
    if (typeof value !== 'object' || value === null) return value;
    return Array.isArray(value) ? value.map(fit) : fitAll(Object.entries(value));
  };
  const fitAll = (members: [string, unknown][]): object =>
    Object.fromEntries(members.map(([name, value]) => [name, fit(value)]));

  const members = Object.entries(all);
  const dropped = members.splice(maxAttributes).length;
  return { attributes: fitAll(members), dropped };
}

function cut(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
}
