import { createRequire } from 'node:module';
import {
  consoleSink,
  fileSink,
  json,
  logfmt,
  pattern,
  stderrSink,
  stdoutSink,
  text,
} from '@log/core';
import { findPackage } from '../process/find-package.js';
import type { BuiltInType } from '../schema/built-in-type.js';

export type FactoryFunction = (...args: unknown[]) => unknown;

const CORE: Record<string, unknown> = {
  stdoutSink,
  stderrSink,
  consoleSink,
  fileSink,
  json,
  logfmt,
  pattern,
  text,
};

/**
 * Returns the function that creates a built-in type. Its package is loaded on demand, from where
 * the program is installed. A configuration file cannot choose the package or its path.
 */
export function functionOf({ from: [name, exported] }: BuiltInType): FactoryFunction {
  if (name === '@log/core') return CORE[exported] as FactoryFunction;
  const found = findPackage(name);
  if (found === undefined) {
    throw new Error(
      `it needs the package ${name}; install that, or pass ${exported} to loadConfig`,
    );
  }
  return (createRequire(found)(found) as Record<string, unknown>)[exported] as FactoryFunction;
}
