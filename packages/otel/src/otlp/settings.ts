import type { Agent } from 'node:http';
import { invalidOption, is, NETWORK_SINK_RULES } from '@log/core/extend';
import { getNumberFromEnv, getStringFromEnv } from '@opentelemetry/core';
import {
  convertLegacyHttpOptions,
  getSharedConfigurationFromEnvironment,
} from '@opentelemetry/otlp-exporter-base/node-http';
import type { Resource } from '@opentelemetry/resources';
import { createResource } from '../model/resource.js';
import { OTLP_SCHEMES, PROTOCOLS, type OtelSinkOptions } from '../options.js';

/** The options, with the standard variables and the defaults filled in. */
export interface Settings {
  readonly url: URL;
  readonly isJson: boolean;
  readonly isCompressed: boolean;
  readonly timeout: number | undefined;
  readonly resource: Resource;
  readonly maxAttributes: number;
  readonly maxValueLength: number;
  readonly headers: () => Promise<Record<string, string>>;
  /** It holds the certificates that the variables name. */
  readonly createAgent: () => Agent | Promise<Agent>;
}

const LOGS_PATH = 'v1/logs';

export function isExportOff(): boolean {
  const read = (name: string): string | undefined => getStringFromEnv(name)?.trim().toLowerCase();
  return read('OTEL_SDK_DISABLED') === 'true' || read('OTEL_LOGS_EXPORTER') === 'none';
}

/** Throws at a wrong address or protocol, where the SDK would export to its default instead. */
export function readSettings(options: OtelSinkOptions): Settings {
  const isJson = (options.protocol ?? protocolFromEnvironment()) === 'http/json';
  checkHeaders(options.headers ?? {});
  const configuration = convertLegacyHttpOptions(
    { url: checkedUrl(options.url), headers: options.headers },
    'LOGS',
    LOGS_PATH,
    { 'Content-Type': isJson ? 'application/json' : 'application/x-protobuf' },
  );
  const url = new URL(configuration.url);
  const { timeoutMillis } = getSharedConfigurationFromEnvironment('LOGS');
  return {
    url,
    isJson,
    isCompressed: (options.compression ?? configuration.compression) === 'gzip',
    timeout:
      options.timeout ??
      (NETWORK_SINK_RULES.timeout.test(timeoutMillis) ? timeoutMillis : undefined),
    resource: createResource(options),
    maxAttributes: limitFromEnvironment('ATTRIBUTE_COUNT_LIMIT'),
    maxValueLength: limitFromEnvironment('ATTRIBUTE_VALUE_LENGTH_LIMIT'),
    headers: configuration.headers,
    createAgent: () => configuration.agentFactory(url.protocol),
  };
}

/** The name of the variable that decides a setting of the exporter, and its value. */
function exporterVariable(setting: string): [name: string, value: string | undefined] {
  const own = `OTEL_EXPORTER_OTLP_LOGS_${setting}`;
  const name = getStringFromEnv(own) === undefined ? `OTEL_EXPORTER_OTLP_${setting}` : own;
  return [name, getStringFromEnv(name)?.trim()];
}

function protocolFromEnvironment(): string | undefined {
  const [name, value] = exporterVariable('PROTOCOL');
  const { test, accepts } = is.oneOf(...PROTOCOLS);
  if (value === undefined || test(value.toLowerCase())) return value?.toLowerCase();
  throw invalidOption('otelSink', name, accepts, value);
}

function limitFromEnvironment(limit: string): number {
  const value = getNumberFromEnv(`OTEL_LOGRECORD_${limit}`) ?? getNumberFromEnv(`OTEL_${limit}`);
  return value !== undefined && value >= 0 ? value : Infinity;
}

/** Gives `undefined` if the variables decide. */
function checkedUrl(option: string | URL | undefined): string | undefined {
  const [name, text] =
    option === undefined ? exporterVariable('ENDPOINT') : ['url', String(option)];
  if (text === undefined) return undefined;
  const hasScheme = OTLP_SCHEMES.some((scheme) => text.toLowerCase().startsWith(`${scheme}://`));
  // The value is not shown: no mask finds the password in a URL that is wrong.
  if (!hasScheme || !URL.canParse(text)) {
    throw new TypeError(`otelSink: "${name}" must be an http:// or https:// URL`);
  }
  if (option === undefined) return undefined;
  const url = new URL(text);
  if (url.pathname === '/') url.pathname = LOGS_PATH;
  return url.href;
}

function checkHeaders(headers: Readonly<Record<string, string>>): void {
  const http = process.getBuiltinModule('node:http');
  for (const [name, value] of Object.entries(headers)) {
    try {
      http.validateHeaderName(name);
      http.validateHeaderValue(name, value);
    } catch {
      const [start] = /^[\w-]*/.exec(name) ?? [];
      throw new TypeError(
        `otelSink: "headers.${start}" holds a character that HTTP does not allow`,
      );
    }
  }
}
