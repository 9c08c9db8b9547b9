import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { createLogger, type LoggerOptions } from '@log/core';
import { memorySink } from '@log/core/testing';
import { onTestFinished, vi } from 'vitest';
import { ConfigError, loadConfig, type LoadConfigOptions } from '../../src/index.js';

export type Files = Record<string, string | Buffer>;

/** A folder that goes with the test. `@@` in a text stands for the folder's path. */
export function scratch(files: Files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'config-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);
  const write = (name: string, content: string | Buffer) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(
      path(name),
      typeof content === 'string' ? content.replaceAll('@@', folder.replaceAll(sep, '/')) : content,
    );
  };
  const lines = (name: string) => readFileSync(path(name), 'utf8').split('\n').slice(0, -1);
  const records = (name: string) => lines(name).map((line) => JSON.parse(line));
  const messages = (name: string) =>
    records(name)
      .filter((record) => record.logger !== '@log')
      .map((record) => record.msg);
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { folder, path, write, lines, records, messages };
}

/** A tree of its own that writes to `memory`, configured from the first of `files`. */
export function load(
  files: Files,
  options: LoadConfigOptions = {},
  code: LoggerOptions<string> = {},
) {
  const disk = scratch(files);
  const memory = memorySink();
  const errors: string[] = [];
  const onError = (error: Error) => errors.push(error.message.replaceAll(disk.folder + sep, ''));
  const log = createLogger({ sinks: [memory], onError, ...code });
  onTestFinished(() => log.close());
  const config = loadConfig(disk.path(Object.keys(files)[0]), { logger: log, ...options });
  onTestFinished(() => config.close());
  const levelOf = (category: string) => log.getLogger(category).level;
  return { ...disk, log, memory, errors, config, levelOf };
}

/** The message with which the files are refused, without their folder. */
export function refusalOf(files: Files | string, options?: LoadConfigOptions) {
  try {
    load(typeof files === 'string' ? { 'log.yaml': files } : files, options);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return error.message.replace(/(?:\b[A-Z]:[^'"\n]*?|\/[^\s'"]*)[\\/]config-\w{6}[\\/]/g, '');
  }
  throw new Error('the configuration was accepted');
}

export function setVariables(variables: Record<string, string | undefined>) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

export function until<Value>(condition: () => Value) {
  return vi.waitUntil(condition, { timeout: 50_000, interval: 10 });
}
