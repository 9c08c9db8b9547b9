import { PLAIN_OUTPUT } from '../../src/formats/output.js';
import { createLogger } from '../../src/index.js';
import { byteSink } from '../../src/node/byte-sink.js';

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** A sink on the encoder's fast path that keeps each line as text, with its line ending. */
export function linesSink(lines, options = {}) {
  return byteSink('lines', options, PLAIN_OUTPUT, () => ({
    write: (line) => void lines.push(strictUtf8.decode(line)),
  }));
}

/** A tree of its own with everything on, and what it has written and reported. */
export function capture({ format, sinks = [], ...options } = {}) {
  const lines = [];
  const errors = [];
  const log = createLogger({
    level: 'trace',
    env: false,
    onError: (error) => errors.push(error.message),
    sinks: [linesSink(lines, { format }), ...sinks],
    ...options,
  });
  const records = () => lines.map((line) => JSON.parse(line));
  return {
    log,
    lines,
    errors,
    records,
    messages: () => records().map(({ msg }) => msg),
    /** The last record without the keys that every line has. */
    last: () => withoutHead(JSON.parse(lines.at(-1))),
  };
}

/** The message and fields that one call with these arguments gives. */
export function logged(args, options) {
  const { log, last } = capture(options);
  log.info(...args);
  return last();
}

/** What a field with this value becomes. */
export function shape(value, options) {
  return logged(['message', { value }], options).value;
}

function withoutHead(record) {
  for (const key of ['time', 'level', 'pid', 'tid', 'hostname']) delete record[key];
  return record;
}
