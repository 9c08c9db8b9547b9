import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createLogger } from '@log/core';
import { rotatingFile } from '@log/rotate';
import { onTestFinished, vi } from 'vitest';
import { limitWrites } from '../fixtures/faults.js';
import { WriterGroup } from './writer-group.js';

/** A path in a folder that is removed after the test. */
export function temporaryLog(name = 'app.log') {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'log-rotate-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return join(folder, name);
}

/** A logger on a rotating file, which is closed after the test. */
export function open(path, options = {}, loggerOptions = {}) {
  const errors = [];
  const sink = Object.assign(rotatingFile(path, options), { deadline: 50_000 });
  const log = createLogger({ sinks: [sink], onError: (e) => errors.push(e), ...loggerOptions });
  onTestFinished(() => log.close());
  return { log, sink, errors };
}

/** Stops the wall clock at `time`. Timers stay real. */
export function setClock(time) {
  if (!vi.isFakeTimers()) {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
  }
  vi.setSystemTime(new Date(time));
}

/** Replaces a function of `fs` until the test ends, or until the result is called. */
export function intercept(name, replacement) {
  const original = fs[name];
  const restore = () => void (fs[name] = original);
  fs[name] = (...args) => replacement(original, ...args);
  onTestFinished(restore);
  return restore;
}

/** Lets `room` more bytes into the log, like a disk that fills up, until the result is called. */
export function fillDisk(path, room) {
  return intercept('writeSync', limitWrites(path, room));
}

export const systemError = (code) => Object.assign(new Error(`${code}: injected`), { code });

export const numbered = (count, from = 0) =>
  Array.from({ length: count }, (_, index) => `record ${from + index}`);

export const eventually = { timeout: 30_000, interval: 20 };

/** Writers on a fresh log. Those that are left are killed after the test. */
export function newWriterGroup(options = {}, name = 'app.log') {
  const group = new WriterGroup(temporaryLog(name), options);
  onTestFinished(async () => void (await group.kill()));
  return group;
}
