import { log, type Logger, type LoggerOptions } from '@log/core';
import {
  checkLevel,
  checkOptions,
  configureTree,
  is,
  LOGGER_RULES,
  type Rules,
} from '@log/core/extend';
import { REQUEST_RULES, type RequestLoggerOptions } from '@log/core/http';
import { CALLER } from '../caller.js';

/** Those of a logger, which configure the default tree, and those of the request record. */
export interface LogModuleOptions
  extends LoggerOptions<string>, Omit<RequestLoggerOptions, 'level' | 'logger'> {
  /** A tree of the app's own, in place of the default tree and of the options that configure it. */
  logger?: Logger;
  /** The level of request records. It is the option `level` of `requestLogger`. */
  requestLevel?: RequestLoggerOptions['level'];
}

const RULES: Rules<LogModuleOptions> = {
  ...LOGGER_RULES,
  ...REQUEST_RULES,
  level: is.custom('a level spec (that of requests is "requestLevel")', is.string.test),
  requestLevel: REQUEST_RULES.level,
};

/** The root that the options ask for, configured as they say. A wrong option throws. */
export function resolveLogger(options: LogModuleOptions): Logger {
  checkModuleOptions(options);
  const { logger = log } = options;
  const ofTree = treeOptions(options);
  if (Object.keys(ofTree).length > 0) configureTree(CALLER, logger, ofTree);
  return logger;
}

export function checkModuleOptions(options: LogModuleOptions): void {
  checkOptions(CALLER, options, RULES);
  const [name] = Object.keys(treeOptions(options));
  if (options.logger !== undefined && name !== undefined) {
    throw new TypeError(`${CALLER}: "${name}" cannot go with "logger"; pass it to createLogger`);
  }
}

export function requestOptions(options: LogModuleOptions, logger: Logger): RequestLoggerOptions {
  const level = options.requestLevel;
  if (typeof level === 'string') checkLevel(CALLER, 'requestLevel', level, logger);
  return { ...given(options, REQUEST_RULES), level, logger };
}

function treeOptions(options: LogModuleOptions): LoggerOptions<string> {
  return given(options, LOGGER_RULES);
}

function given(options: LogModuleOptions, rules: object): object {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => name in rules && value !== undefined),
  );
}
