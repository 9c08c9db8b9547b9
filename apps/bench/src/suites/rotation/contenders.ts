import { once } from 'node:events';
import { closeSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { RotatingFileOptions } from '@log/rotate';
import { log4jsWith, openPino, openWinston, pinoWith, withErrors } from '../../records/peers.js';
import { ours, type Contender } from '../../records/throughput.js';
import { WORKLOADS, type Workload } from '../../records/workloads.js';

/** Small enough for a trial to rotate many times. */
const SMALL = 5_000_000;
const DEFAULT_SIZE = 100_000_000;

function rotatingFileWith(options: RotatingFileOptions, archives = 0): Contender {
  return async (file) => {
    const { createLogger } = await import('@log/core');
    const { rotatingFile } = await import('@log/rotate');
    for (let number = 1; number <= archives; number++) {
      const name = `app.2020-01-01.${String(number).padStart(6, '0')}.log`;
      writeFileSync(join(dirname(file), name), '');
    }
    const sink = rotatingFile(file, options);
    if (sink.durability !== (options.durability ?? 'journaled')) {
      throw new Error('no file can be mapped here: run with LOG_DEBUG=1 to see why');
    }
    return ours(createLogger({ sinks: [sink] }));
  };
}

const bufferedFileSink: Contender = async (file) => {
  const { createLogger, fileSink } = await import('@log/core');
  return ours(createLogger({ sinks: [fileSink(file, { durability: 'buffered' })] }));
};

/** On its worker thread, which is started before the clock is. */
function pinoRoll(bytes: number): Contender {
  return async (file) => {
    const { default: pino } = await import('pino');
    const transport = pino.transport({
      target: createRequire(import.meta.url).resolve('pino-roll'),
      options: { file, size: `${bytes}b` },
    }) as unknown as NodeJS.WritableStream & { ref(): void };
    await once(transport, 'ready');
    transport.ref();
    return openPino(pino(transport), transport);
  };
}

const winstonRotating: Contender = async (file) => {
  const { createLogger, format } = (await import('winston')).default;
  const { default: DailyRotateFile } = await import('winston-daily-rotate-file');
  const transport = new DailyRotateFile({ filename: file, maxSize: SMALL });
  const logger = createLogger({
    format: format.combine(format.timestamp(), format.json({ replacer: withErrors })),
    transports: [transport],
  });
  return openWinston(logger, () => {
    // The transport signals only the close of its last file, while earlier ones may still be open.
    transport.close?.();
    return once(process, 'beforeExit');
  });
};

const FLOOR_BATCH = 1000;

/** No logger: writes lines that are already encoded, a thousand at a time. */
const floor: Contender = async (file) => {
  const { createLogger, fileSink } = await import('@log/core');
  const sample = join(dirname(file), '.sample');
  const subject = ours(createLogger({ sinks: [fileSink(sample)] }));
  const descriptor = openSync(file, 'a');
  let [batch, waiting] = [Buffer.alloc(0), 0];

  const preEncoded = (workload: Workload): Workload => {
    return () => {
      const logOne = workload(subject);
      for (let index = 0; index < FLOOR_BATCH; index++) logOne(index);
      batch = readFileSync(sample);
      return () => (waiting = (waiting + 1) % FLOOR_BATCH) || writeSync(descriptor, batch);
    };
  };
  const entries = Object.entries(WORKLOADS).map(
    ([name, load]) => [name, preEncoded(load)] as const,
  );
  return {
    ...subject,
    workloads: Object.fromEntries(entries),
    finish() {
      let end = 0;
      while (waiting-- > 0) end = batch.indexOf('\n', end) + 1;
      writeSync(descriptor, batch, 0, end);
      closeSync(descriptor);
    },
  };
};

export const CONTENDERS: Readonly<Record<string, Contender>> = {
  // With each one's defaults, and files of 100 MB.
  '@log': rotatingFileWith({}),
  '@log buffered': rotatingFileWith({ durability: 'buffered' }),
  'pino sync': pinoWith({ sync: true }),
  'pino-roll': pinoRoll(DEFAULT_SIZE),
  floor,

  'fileSink buffered': bufferedFileSink,
  '@log 5MB': rotatingFileWith({ maxSize: SMALL }),
  '@log 5MB buffered': rotatingFileWith({ maxSize: SMALL, durability: 'buffered' }),
  '@log 5MB written': rotatingFileWith({ maxSize: SMALL, durability: 'written' }),
  '@log 5MB 10,000 archives': rotatingFileWith({ maxSize: SMALL }, 10_000),
  'pino-roll 5MB': pinoRoll(SMALL),
  'winston 5MB': winstonRotating,
  'log4js 5MB': log4jsWith({ maxLogSize: SMALL, backups: 100 }),
};
