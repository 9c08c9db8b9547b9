import { is, SINK_RULES } from '@log/core/extend';
import { OPTION_RULES, PathTemplate } from '@log/core/internal';
import type { ZodType } from 'zod';
import type { BuiltInType } from './built-in-type.js';
import { CODE_ONLY, optionsFromRules, type InFile } from './options-from-rules.js';
import * as peers from './peer-rules.js';
import * as value from './values.js';

/** The parts of the schema that depend on the types which the program has registered. */
export interface References {
  readonly sink: ZodType;
  readonly format: ZodType;
}

type Types = Record<string, BuiltInType>;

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

/** What a file adds to the options that every sink has. */
function commonOptions({ sink }: References): Record<keyof typeof SINK_RULES, InFile> {
  return {
    level: value.level.describe('The lowest level that reaches this sink.'),
    filter: CODE_ONLY,
    name: 'What error reports call this sink.',
    fallback: sink.describe('Gets the records that this sink could not take.'),
  };
}

/** The options that are checked for a type that the program adds. */
export function customSinkOptions(references: References): value.Shape {
  return { ...optionsFromRules(SINK_RULES, commonOptions(references)), format: references.format };
}

/** The built-in sink types. */
export function sinkTypes(references: References): Types {
  return { ...localTypes(references), ...networkTypes(references), ...wrapperTypes(references) };
}

function localTypes(references: References): Types {
  const common = commonOptions(references);
  const lines = {
    ...common,
    format: references.format,
    eol: value.lineEnding,
    flushLevel: 'A record of this level writes its batch at once.',
  };
  return {
    stdout: {
      summary: 'Standard output.',
      from: ['@log/core', 'stdoutSink'],
      options: optionsFromRules(OPTION_RULES.stdoutSink, lines),
    },
    stderr: {
      summary: 'Standard error.',
      from: ['@log/core', 'stderrSink'],
      options: optionsFromRules(OPTION_RULES.stderrSink, lines),
    },
    console: {
      summary: 'console.debug, info, warn or error, as the level says.',
      from: ['@log/core', 'consoleSink'],
      options: optionsFromRules(OPTION_RULES.consoleSink, { ...common, format: references.format }),
      yieldsToCustom: true,
    },
    file: {
      summary: 'A plain file.',
      from: ['@log/core', 'fileSink'],
      first: ['path', path],
      options: optionsFromRules(OPTION_RULES.fileSink, {
        ...lines,
        mode: value.mode,
        append: 'false empties the file when the program starts.',
        keepOpen: 'false opens and closes the file for each write.',
      }),
    },
    rotatingFile: {
      summary: 'A file that rotates, and that many processes may share.',
      from: ['@log/rotate', 'rotatingFile'],
      first: ['path', path],
      options: optionsFromRules(peers.ROTATING_FILE_RULES, {
        ...lines,
        mode: value.mode,
        maxSize: value.sizeOrInfinity.describe('Rotates before the file passes this size.'),
        every: 'Rotates on calendar boundaries.',
        restarts: 'Puts this many runs of the program in a file.',
        keep: 'Limits on the archives. They combine.',
        compress: 'Compresses archives with gzip.',
        lockTimeout: 'Milliseconds that a write waits for the lock.',
        onRotate: CODE_ONLY,
      }),
    },
    fixedLengthFile: {
      summary: 'A file of records that all have the same size.',
      from: ['@log/rotate', 'fixedLengthFile'],
      first: ['path', path],
      options: optionsFromRules(peers.FIXED_LENGTH_RULES, {
        ...common,
        mode: value.mode,
        archive: path.describe('Where the records move when the file is full.'),
        columns: 'Widths in bytes, from left to right.',
      }),
    },
  };
}

function networkTypes(references: References): Types {
  const network = {
    ...commonOptions(references),
    queueSize: 'The most that may wait for delivery.',
    deadline: 'Milliseconds that a flush or an exit waits.',
    timeout: 'Milliseconds that one attempt may take.',
  };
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
      first: ['url', value.url(Object.keys(peers.SYSLOG_PORTS))],
      options: optionsFromRules(peers.SYSLOG_RULES, { ...network, tls: value.options({}, tls) }),
    },
    postgres: {
      summary: 'Rows in a PostgreSQL table.',
      from: ['@log/postgres', 'postgresSink'],
      first: ['url', value.url(peers.POSTGRES_SCHEMES)],
      options: optionsFromRules(peers.POSTGRES_RULES, network),
    },
    otel: {
      summary: 'OTLP over HTTP, to an OpenTelemetry Collector or a hosted service.',
      from: ['@log/otel', 'otelSink'],
      options: optionsFromRules(peers.OTEL_RULES, {
        ...network,
        url: value.url(peers.OTLP_SCHEMES),
        resource: 'More attributes of the resource.',
        provider: CODE_ONLY,
      }),
    },
  };
}

function wrapperTypes(references: References): Types {
  const common = commonOptions(references);
  const first = ['sink', references.sink.describe('The sink that it stands in front of.')] as const;
  return {
    flightRecorder: {
      summary: 'Holds back debug records, and writes them just before an error.',
      from: ['@log/debug', 'flightRecorder'],
      first,
      options: optionsFromRules(peers.FLIGHT_RECORDER_RULES, {
        ...common,
        by: 'A field whose value groups the records.',
      }),
    },
    throttle: {
      summary: 'Limits or samples records that repeat.',
      from: ['@log/debug', 'throttle'],
      first,
      options: optionsFromRules(peers.THROTTLE_RULES, { ...common, key: CODE_ONLY }),
    },
  };
}
