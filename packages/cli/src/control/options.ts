import { Option } from 'commander';
import { A_DURATION, readDuration } from '../arguments/duration.js';
import { parser } from '../arguments/parser.js';

export interface RequestOptions {
  readonly timeout: number;
  readonly format: string;
}

export interface ChangeOptions extends RequestOptions {
  readonly for?: number;
}

/** This is just below the longest delay that `setTimeout` supports. */
const MAX_DURATION_MS = 24 * 86_400_000;

const timeSpan = parser((text) => {
  const milliseconds = readDuration(text) ?? 0;
  return milliseconds > 0 && milliseconds <= MAX_DURATION_MS ? milliseconds : undefined;
}, `${A_DURATION}, above 0 and up to 24d`);

export function timeoutOption(): Option {
  return new Option('--timeout <duration>', 'how long to wait for an answer')
    .argParser(timeSpan)
    .default(5000, '5s');
}

export function forOption(): Option {
  return new Option('--for <duration>', 'undo the change after this long, such as 10m').argParser(
    timeSpan,
  );
}

/** When the change ends, in epoch milliseconds. */
export function endOf(options: ChangeOptions): number | undefined {
  return options.for === undefined ? undefined : Math.ceil(Date.now() + options.for);
}
