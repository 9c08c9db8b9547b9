// Real writers on one log, and the check of what they have left there.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { listLogFiles } from '@log/rotate';
import { FILLER } from './batching.js';
import { readText } from './files.js';

const PROGRAM = fileURLToPath(new URL('../fixtures/writer.js', import.meta.url));

class Writer {
  /** The messages that it has sent: its kind of journal, and the step at which it has stopped. */
  messages = [];
  /** The errors that its `onError` received, and what it has written to stderr. */
  errors = '';
  wasKilled = false;
  #hasEnded = false;
  #wake = () => {};

  constructor(plan, { isThread = false, flags = [] }) {
    this.plan = plan;
    const argv = [JSON.stringify(plan)];
    const onMessage = (message) => {
      if (message.startsWith('error: ')) this.errors += `${message}\n`;
      else this.messages.push(message);
      this.#wake();
    };
    if (isThread) {
      this.runner = new Worker(PROGRAM, { argv, execArgv: [] }).on('message', onMessage);
      this.runner.on('error', (error) => (this.errors += error.stack));
      this.thread = { pid: process.pid, tid: this.runner.threadId };
    } else {
      // A core dump, where the system makes one, goes with the log's folder.
      this.runner = spawn(process.execPath, [...flags, PROGRAM, ...argv], {
        cwd: dirname(plan.countFile),
      });
      createInterface(this.runner.stdout).on('line', onMessage);
      this.runner.stderr.on('data', (text) => (this.errors += text));
      this.thread = { pid: this.runner.pid, tid: 0 };
    }
    this.ended = new Promise((resolve) => {
      this.runner.on(isThread ? 'exit' : 'close', (code, signal) => {
        // Windows has no signals: a process that is killed ends with 1, and says nothing.
        if (process.platform === 'win32' && !isThread && code === 1 && !this.errors)
          signal = 'SIGKILL';
        this.#hasEnded = true;
        this.wasKilled ||= Boolean(signal);
        this.#wake();
        resolve(signal ?? code);
      });
    });
  }

  /** How many of its log calls have returned. */
  get returned() {
    return Number(fs.readFileSync(this.plan.countFile, 'utf8'));
  }

  async waitForMessage(start = '') {
    while (!this.messages.some((message) => message.startsWith(start))) {
      assert(!this.#hasEnded, `the writer ended before it said "${start}": ${this.errors}`);
      await new Promise((wake) => (this.#wake = wake));
    }
  }

  async waitForCount(count) {
    while (this.returned < count && !this.#hasEnded) await setTimeout(2);
  }

  kill() {
    this.wasKilled ||= !this.#hasEnded;
    if (this.runner instanceof Worker) void this.runner.terminate();
    else this.runner.kill('SIGKILL');
    return this.ended;
  }
}

export class WriterGroup {
  writers = [];

  /** On a busy machine a holder can be slow for long, so by default the writers wait for it. */
  constructor(path, options = {}) {
    this.path = path;
    this.options = { keep: {}, lockTimeout: 50_000, ...options };
  }

  start(plan, how = {}) {
    const name = `w${this.writers.length}`;
    const countFile = join(dirname(this.path), `${name}.count`);
    fs.writeFileSync(countFile, '0');
    const options = { ...this.options, ...plan.options };
    const writer = new Writer({ ...plan, path: this.path, name, countFile, options }, how);
    this.writers.push(writer);
    return writer;
  }

  ended = () => Promise.all(this.writers.map((writer) => writer.ended));
  kill = () => Promise.all(this.writers.map((writer) => writer.kill()));

  /**
   * Throws unless every record whose call returned is there once, whole and in its writer's order,
   * no file is too large, and no death is noted twice. Gives the totals, and all other records.
   */
  audit({ maxSize = this.options.maxSize ?? Infinity, tornLines = 0 } = {}) {
    const next = new Map(this.writers.map(({ plan }) => [plan.name, 0]));
    const result = { files: 0, records: 0, torn: 0, notes: [], others: [] };
    for (const file of listLogFiles(this.path)) {
      const text = readText(file);
      assert(Buffer.byteLength(text) <= maxSize, `${file} is too large`);
      result.files++;
      for (const line of text === '' ? [] : text.replace(/\n$/, '').split('\n')) {
        const record = parse(line);
        if (record?.msg === FILLER) continue;
        if (record === undefined) assert(++result.torn <= tornLines, `${file} holds: ${line}`);
        else if (record.msg !== 'record') result[record.writer ? 'notes' : 'others'].push(record);
        else {
          assert.equal(record.n, next.get(record.name), `${record.name} is out of step in ${file}`);
          next.set(record.name, record.n + 1);
          result.records++;
        }
      }
    }
    for (const { plan, returned, wasKilled } of this.writers) {
      // The call that was under way at a death may have got its record in.
      const extra = next.get(plan.name) - returned;
      assert(extra === 0 || (extra === 1 && wasKilled), `${plan.name} is off by ${extra}`);
    }
    const dead = result.notes.map(({ writer }) => `${writer.pid}-${writer.tid}`);
    // Windows soon gives a pid to another process.
    const ids = this.writers.map(({ thread }) => `${thread.pid}-${thread.tid}`);
    for (const id of new Set(dead)) {
      const countIn = (list) => list.filter((each) => each === id).length;
      assert(countIn(dead) <= Math.max(countIn(ids), 1), 'a death is noted twice');
    }
    return result;
  }
}

function parse(line) {
  try {
    return JSON.parse(line);
  } catch {
    // The start of one line, and nothing glued to it.
    assert(line !== '' && line.lastIndexOf('{"time"') <= 0, `not a torn line: "${line}"`);
    return undefined;
  }
}
