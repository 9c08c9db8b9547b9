import { once, type EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Logger as WinstonLogger } from 'winston';
import type { Contender, OpenLogger } from './throughput.js';

/** pino with its defaults, on this thread. */
export function pinoWith(options: { sync: boolean; minLength?: number }): Contender {
  return async (file) => {
    const { default: pino } = await import('pino');
    const destination = pino.destination({ dest: file, ...options });
    if (!options.sync) await once(destination, 'ready');
    return openPino(pino(destination), destination);
  };
}

/** A pino logger, which is finished when its destination has closed. */
export function openPino(logger: Logger, destination: EventEmitter & { end(): void }): OpenLogger {
  return {
    logger,
    style: 'pino',
    child: (fields) => logger.child(fields),
    async finish() {
      const closed = once(destination, 'close');
      destination.end();
      await closed;
    },
  };
}

/** `JSON.stringify` writes an Error as `{}`, so winston and log4js are given this. */
export function withErrors(_key: string, value: unknown): unknown {
  return value instanceof Error ? { ...value, message: value.message, stack: value.stack } : value;
}

/** A winston logger. `close` is called once its queue is empty, and waits for the transport. */
export function openWinston(logger: WinstonLogger, close: () => Promise<unknown>): OpenLogger {
  return {
    logger,
    style: 'console',
    child: (fields) => logger.child(fields),
    async finish() {
      // Ending it with records still queued fails with "write after end".
      while (logger.writableLength + logger.readableLength > 0) await setImmediate();
      await close();
    },
  };
}

export const winstonFile: Contender = async (file) => {
  const { createLogger, format, transports } = (await import('winston')).default;
  const transport = new transports.File({ filename: file });
  const logger = createLogger({
    format: format.combine(
      format.timestamp(),
      format.splat(),
      format.json({ replacer: withErrors }),
    ),
    transports: [transport],
  });
  await once(transport, 'open');
  return openWinston(logger, () => {
    const finished = once(transport, 'finish');
    logger.end();
    return finished;
  });
};

/** log4js with a JSON layout, which it leaves to its users. `appender` adds to a file appender. */
export function log4jsWith(appender: object = {}): Contender {
  return async (file) => {
    const log4js = (await import('log4js')).default;
    const { format } = await import('node:util');
    log4js.addLayout('json', () => ({ startTime, level, pid, context, data }) => {
      const [message, fields] = data as unknown[];
      const rest =
        typeof fields === 'object'
          ? { msg: message, ...fields }
          : { msg: format(...(data as unknown[])) };
      return JSON.stringify(
        { time: startTime, level: level.levelStr, pid, ...(context as object), ...rest },
        withErrors,
      );
    });
    log4js.configure({
      appenders: { file: { type: 'file', filename: file, layout: { type: 'json' }, ...appender } },
      categories: { default: { appenders: ['file'], level: 'info' } },
    });
    return {
      logger: log4js.getLogger(),
      style: 'console',
      child(fields) {
        const child = log4js.getLogger('child');
        for (const [name, value] of Object.entries(fields)) child.addContext(name, value);
        return child;
      },
      finish: () => new Promise((resolve) => log4js.shutdown(resolve)),
    };
  };
}

export const logTapeFile: Contender = async (file) => {
  const { configure, dispose, getJsonLinesFormatter, getLogger } = await import('@logtape/logtape');
  const { getFileSink } = await import('@logtape/file');
  await configure({
    sinks: { file: getFileSink(file, { formatter: getJsonLinesFormatter() }) },
    loggers: [
      { category: 'app', sinks: ['file'], lowestLevel: 'info' },
      { category: ['logtape', 'meta'], sinks: [] },
    ],
  });
  const logger = getLogger('app');
  return {
    logger,
    style: 'logtape',
    child: (fields) => logger.with(fields),
    finish: dispose,
  };
};
