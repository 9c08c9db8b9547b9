import type { IncomingMessage } from 'node:http';
import { escapeControls, maskCredentials, type SendFailure } from '@log/core/extend';
import { serializerFor } from './request.js';
import type { Settings } from './settings.js';

/** The specification forbids a retry after any other status. */
const RETRYABLE = new Set([429, 502, 503, 504]);
const CONTENT_TOO_LARGE = 413;
const MAX_EXPLANATION = 300;

/** What an answer means for the records of its request. */
export function interpretResponse(
  response: IncomingMessage,
  body: Buffer,
  settings: Settings,
): SendFailure | undefined {
  const { statusCode = 0, headers } = response;
  if (statusCode >= 200 && statusCode < 300) return partialSuccess(body, settings);
  const reason = shorten(explanation(body, headers['content-type']));
  const error = new Error(`HTTP ${statusCode}${reason && `: ${reason}`}`);
  if (RETRYABLE.has(statusCode))
    return { kind: 'retry', error, afterMs: pause(headers['retry-after']) };
  return { kind: statusCode === CONTENT_TOO_LARGE ? 'bad-record' : 'refused', error };
}

function partialSuccess(body: Buffer, settings: Settings): SendFailure | undefined {
  try {
    const { partialSuccess } = serializerFor(settings).deserializeResponse(body);
    // JSON has 64-bit numbers as strings.
    const rejected = Math.max(Number(partialSuccess?.rejectedLogRecords) || 0, 0);
    const reason = shorten(partialSuccess?.errorMessage ?? '');
    if (rejected === 0 && reason === '') return undefined;
    return { kind: 'partial', rejected, error: new Error(reason || 'it gave no reason') };
  } catch {
    // The status has said that the records were taken.
    return undefined;
  }
}

/** `Retry-After` holds seconds or a date. */
function pause(retryAfter = ''): number | undefined {
  const isSeconds = /^\d+$/.test(retryAfter);
  const milliseconds = isSeconds ? Number(retryAfter) * 1e3 : Date.parse(retryAfter) - Date.now();
  return milliseconds > 0 ? milliseconds : undefined;
}

/** The message of a `google.rpc.Status` in protobuf, or else the body as it is. */
function explanation(body: Buffer, type = ''): string {
  if (!type.includes('protobuf')) return body.toString();
  // Field 1 is a code of one byte, and may be missing. Field 2 is the message, after its length.
  let place = body[0] === 0x08 ? 2 : 0;
  if (body[place++] !== 0x12) return '';
  let length = 0;
  for (let weight = 1, byte = 0x80; byte >= 0x80; weight *= 0x80) {
    byte = body[place++] ?? 0;
    length += (byte & 0x7f) * weight;
  }
  return body.subarray(place, place + length).toString();
}

function shorten(text: string): string {
  return escapeControls(maskCredentials(text.trim()).slice(0, MAX_EXPLANATION));
}
