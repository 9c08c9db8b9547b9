import { is } from '@log/core/extend';
import { PathTemplate } from '@log/core/internal';
import type { ZodType } from 'zod';
import type { BuiltInType } from './built-in-type.js';
import * as value from './values.js';

/** The parts of the schema that depend on the types which the program has registered. */
export interface References {
  readonly sink: ZodType;
  readonly format: ZodType;
}

type Types = Record<string, BuiltInType>;

const A_DAY_MS = 86_400_000;

const path = value.textThat(
  is.custom(
    'the path of a file, with no placeholders but {date}, {start}, {pid} and {logger}',
    (text) => {
      try {
        return Boolean(new PathTemplate('', text as string));
      } catch {
        return false;
      }
    },
  ),
);

const period = value.textLike(
  /^[1-9]\d{0,3} ?(?:s|m|h|d|w|mo)$/,
  'a period such as 15m, 1h, 1d, 7d or 1mo',
);

export function commonOptions({ sink }: References): value.Shape {
  return {
    level: value.level.describe('The lowest level that reaches this sink.'),
    name: value.text.describe('What error reports call this sink.'),
    fallback: sink.describe('Gets the records that this sink could not take.'),
  };
}

/** The built-in sink types. */
export function sinkTypes(references: References): Types {
  const common = commonOptions(references);
  return {
    ...localTypes(common, references),
    ...networkTypes(common),
    ...wrapperTypes(common, references),
  };
}

function localTypes(common: value.Shape, { format }: References): Types {
  const lines = {
    ...common,
    format,
    eol: value.lineEnding,
    flushLevel: value.builtInLevel.describe('A record of this level writes its batch at once.'),
  };
  const console = { ...lines, durability: value.oneOf('written', 'buffered') };
  const file = { mode: value.mode, timeZone: value.timeZone };
  return {
    stdout: { summary: 'Standard output.', from: ['@log/core', 'stdoutSink'], options: console },
    stderr: { summary: 'Standard error.', from: ['@log/core', 'stderrSink'], options: console },
    file: {
      summary: 'A plain file.',
      from: ['@log/core', 'fileSink'],
      first: ['path', path],
      options: {
        ...lines,
        ...file,
        durability: value.oneOf('buffered', 'written', 'synced'),
        append: value.boolean.describe('false empties the file when the program starts.'),
        keepOpen: value.boolean.describe('false opens and closes the file for each write.'),
      },
    },
    rotatingFile: {
      summary: 'A file that rotates, and that many processes may share.',
      from: ['@log/rotate', 'rotatingFile'],
      first: ['path', path],
      options: {
        ...lines,
        ...file,
        durability: value.oneOf('journaled', 'buffered', 'written', 'synced'),
        maxSize: value.sizeOrInfinity.describe('Rotates before the file passes this size.'),
        every: period.describe('Rotates on calendar boundaries.'),
        restarts: value.integer(1).describe('Puts this many runs of the program in a file.'),
        keep: value
          .options({}, { files: value.integer(0), days: value.positive, size: value.size })
          .describe('Limits on the archives. They combine.'),
        compress: value.boolean.describe('Compresses archives with gzip.'),
        lockTimeout: value.integer(0).describe('Milliseconds that a write waits for the lock.'),
      },
    },
    fixedLengthFile: {
      summary: 'A file of records that all have the same size.',
      from: ['@log/rotate', 'fixedLengthFile'],
      first: ['path', path],
      options: {
        ...common,
        ...file,
        maxRecords: value.integer(1, 10_000_000),
        archive: path.describe('Where the records move when the file is full.'),
        columns: value.mapOf(value.integer(1)).describe('Widths in bytes, from left to right.'),
      },
    },
  };
}

function networkTypes(common: value.Shape): Types {
  const network = {
    ...common,
    queueSize: value.size.describe('The most that may wait for delivery.'),
    deadline: value.integer(0, A_DAY_MS).describe('Milliseconds that a flush or an exit waits.'),
    timeout: value.integer(1, A_DAY_MS).describe('Milliseconds that one attempt may take.'),
  };
  const facilities = 'kern user mail daemon auth syslog lpr news uucp cron authpriv ftp'.split(' ');
  const locals = Array.from({ length: 8 }, (_, number) => `local${number}`);
  // Not all of tls.connect's options: some of those load a library.
  const tls = {
    ...value.each('caFile certFile keyFile servername ciphers minVersion maxVersion', value.text),
    ...value.each('ca cert key passphrase', value.exactText),
    rejectUnauthorized: value.boolean,
  };
  return {
    syslog: {
      summary: 'RFC 5424 messages to a syslog server.',
      from: ['@log/syslog', 'syslogSink'],
      first: ['url', value.url('udp', 'tcp', 'tls')],
      options: {
        ...network,
        facility: value.oneOf(...facilities, ...locals),
        appName: value.textLike(/^[!-~]{1,48}$/, 'up to 48 ASCII characters without a space'),
        structuredDataId: value.text,
        maxMessageSize: value.size,
        tls: value.options({}, tls),
      },
    },
    postgres: {
      summary: 'Rows in a PostgreSQL table.',
      from: ['@log/postgres', 'postgresSink'],
      first: ['url', value.url('postgres', 'postgresql')],
      options: { ...network, table: value.text, keep: value.options({}, { days: value.positive }) },
    },
    otel: {
      summary: 'OTLP over HTTP, to an OpenTelemetry Collector or a hosted service.',
      from: ['@log/otel', 'otelSink'],
      options: {
        ...network,
        url: value.url('http', 'https'),
        headers: value.mapOf(value.text),
        protocol: value.oneOf('http/protobuf', 'http/json'),
        compression: value.oneOf('gzip', 'none'),
        serviceName: value.text,
        resource: value.mapOf(value.scalar).describe('More attributes of the resource.'),
      },
    },
  };
}

function wrapperTypes(common: value.Shape, { sink }: References): Types {
  const first = ['sink', sink.describe('The sink that it stands in front of.')] as const;
  return {
    flightRecorder: {
      summary: 'Holds back debug records, and writes them just before an error.',
      from: ['@log/debug', 'flightRecorder'],
      first,
      options: {
        ...common,
        ...value.each('holdBelow trigger', value.builtInLevel),
        maxRecords: value.integer(1),
        maxBytes: value.integer(1024),
        by: value.text.describe('A field whose value groups the records.'),
      },
    },
    throttle: {
      summary: 'Limits or samples records that repeat.',
      from: ['@log/debug', 'throttle'],
      first,
      options: { ...common, ...value.each('limit interval sample', value.integer(1)) },
    },
  };
}
