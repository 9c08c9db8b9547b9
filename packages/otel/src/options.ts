import {
  is,
  NETWORK_SINK_RULES,
  SINK_RULES,
  type NetworkSinkOptions,
  type Rule,
  type Rules,
} from '@log/core/extend';
import type { LoggerProvider } from './provider-sink.js';

export const PROTOCOLS = ['http/protobuf', 'http/json'] as const;
export const OTLP_SCHEMES = ['http', 'https'];

/** An option wins over the `OTEL_*` variable for the same thing. */
export interface OtelSinkOptions extends NetworkSinkOptions {
  /** A URL without a path gets `/v1/logs`. Default `'http://localhost:4318'`. */
  url?: string | URL;
  headers?: Readonly<Record<string, string>>;
  /** Default `'http/protobuf'`. */
  protocol?: (typeof PROTOCOLS)[number];
  /** Default `'none'`. */
  compression?: 'gzip' | 'none';
  /** Default: the name in the program's `package.json`, or else its file name. */
  serviceName?: string;
  /** More attributes of the resource, such as `{ 'deployment.environment.name': 'test' }`. */
  resource?: Readonly<Record<string, string | number | boolean>>;
  /** The application's own `LoggerProvider`. It then does all that the options above describe. */
  provider?: LoggerProvider;
}

const aScalar = is.custom(
  'a string, a number or a boolean',
  (value) => ['string', 'number', 'boolean'].includes(typeof value),
  { type: 'scalar' },
);

function objectOf(plural: string, values: Rule): Rule {
  return is.custom(
    `an object of ${plural}`,
    (object) => is.object.test(object) && Object.values(object as object).every(values.test),
    { type: 'map', values },
  );
}

export const PROVIDER_RULES = {
  ...SINK_RULES,
  deadline: NETWORK_SINK_RULES.deadline,
  provider: is.custom(
    'a LoggerProvider',
    (provider) => typeof (provider as Partial<LoggerProvider> | null)?.getLogger === 'function',
  ),
};

export const OTEL_RULES: Rules<OtelSinkOptions> = {
  ...NETWORK_SINK_RULES,
  url: is.custom('a string or a URL', (url) => typeof url === 'string' || url instanceof URL),
  headers: objectOf('strings', is.string),
  protocol: is.oneOf(...PROTOCOLS),
  compression: is.oneOf('gzip', 'none'),
  serviceName: is.string,
  resource: objectOf('strings, numbers and booleans', aScalar),
  provider: PROVIDER_RULES.provider,
};
