// One run: a scenario with one fault, then a time without it, and then the audit.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { createLogger } from '@log/core';
import { fileLock } from '@log/lock';
import { listLogFiles, recover, rotatingFile } from '@log/rotate';
import { stateFolder, writersFiles } from '../support/files.js';
import { auditRecords } from './audit.js';
import { clock } from './clock.js';
import { injector } from './injector.js';
import { MAX_SIZE } from './scenarios.js';

export const DEAD_RECORDS = 7;
/** A blocking wait ends after a second at most, and a scenario has only a few. */
const MAX_BLOCKED_MS = 5000;
/** Longer than any pause after a failure. */
const LONG_MS = 61_000;

export class Run {
  /** How many records each writer has logged. */
  logged = { own: 0, dead: 0 };
  errors = [];
  fallen = [];
  /** The files that retention must delete. */
  expired = [];

  constructor(folder, kind, scenario, fault) {
    Object.assign(this, { folder, kind, scenario, fault });
    this.path = join(folder, scenario.file ?? 'app.log');
    this.isRotating = kind.create === rotatingFile;
  }

  /** `placeRemains` puts a dead writer's files at a path. */
  async perform(placeRemains) {
    const { scenario } = this;
    injector.reset();
    clock.reset();
    if (scenario.dead) {
      placeRemains(join(this.folder, scenario.dead.file ?? 'app.log'));
      this.logged.dead = DEAD_RECORDS;
    }
    await scenario.before?.(this);
    injector.arm(this.fault);
    try {
      await scenario.during(this);
    } finally {
      injector.lift();
    }
    assert(clock.blocked < MAX_BLOCKED_MS, 'it blocked for too long');
    if (this.hasExited) await this.close();
    if (this.log) await this.checkHealing();
    await this.checkNothingStays();
    if (this.isRotating) this.recoverAfterDeath();
    auditRecords(this);
  }

  /** Returns false if the set-up failed, as it may. */
  open() {
    const { kind, scenario, fault } = this;
    const options = {
      ...kind.options,
      ...(this.isRotating && { maxSize: MAX_SIZE, ...scenario.options }),
      format: ({ msg, fields }) => JSON.stringify({ msg, lost: fields.lost }),
      fallback: fault?.hasFallback ? (record) => void this.fallen.push(record) : undefined,
    };
    this.mayFail(() => (this.sink = kind.create(this.path, options)));
    if (this.sink === undefined) return false;
    this.log = createLogger({ sinks: [this.sink], onError: (error) => this.errors.push(error) });
    return true;
  }

  /** Has another writer rotate and compress the log, unknown to this one. */
  async rotateBySibling() {
    const sink = rotatingFile(this.path, { compress: true });
    sink.rotate();
    await this.settle(createLogger({ sinks: [sink] }).close());
  }

  write(count, length = 0) {
    for (let index = 0; index < count; index++) {
      this.log.info(`own ${this.logged.own++} `.padEnd(length, '.'));
    }
  }

  recover() {
    this.mayFail(() => recover(this.path, { lockTimeout: 1000 }));
  }

  flush() {
    return this.settle(this.log.flush());
  }

  async close() {
    await this.settle(this.log.close());
    this.log = undefined;
  }

  /** Runs the exit hooks, as the end of the process would. */
  exit() {
    this.hasExited = process._exiting = true;
    process.emit('exit', 0);
    process._exiting = false;
  }

  async wait(milliseconds) {
    await clock.advance(milliseconds);
    await injector.idle();
  }

  async settle(promise) {
    let isSettled = false;
    const settled = promise.finally(() => (isSettled = true));
    await this.wait(0);
    for (let waited = 0; !isSettled; waited += 50) {
      assert(waited < LONG_MS, 'a flush or a close never ended');
      await this.wait(50);
    }
    await settled;
    const late = this.errors.find(({ message }) => message.includes('not finished after'));
    assert.equal(late, undefined, 'a flush or a close ran into its deadline');
  }

  mayFail(step) {
    try {
      step();
    } catch (error) {
      if (this.fault === undefined || typeof error.code !== 'string') throw error;
      if (error.code.startsWith('ERR_')) throw error;
    }
  }

  async checkHealing() {
    const { kind, path, sink } = this;
    // The other logs of a template are looked at in every third tick.
    for (let tick = 0; tick < (path.includes('{') ? 4 : 2); tick++) await this.wait(LONG_MS);
    await this.flush();
    this.checkLocksAreFree();
    const { length } = this.errors;
    const files = listLogFiles(path).length;
    const isLimited = this.isRotating && this.scenario.options?.maxSize === undefined;
    this.write(2, MAX_SIZE / 2);
    if (kind.journal) assert.equal(sink.journal, kind.journal, 'it does not journal again');
    await this.close();
    assert.deepEqual(this.errors.slice(length), [], 'errors go on after the fault');
    if (!this.isRotating) return;
    const now = listLogFiles(path);
    assert(!isLimited || now.length > files, 'it does not rotate again');
    assert(!this.expired.some((file) => fs.existsSync(file)), 'it does not delete again');
    const plain = now.filter((file) => !file.endsWith('.gz'));
    if (this.scenario.options?.compress) assert.deepEqual(plain, [path], 'it does not compress');
    assert.deepEqual(this.logs().flatMap(writersFiles), [], "a writer's files stay");
  }

  async checkNothingStays() {
    // A release that failed is tried again by a timer, and one more timer then finds it done.
    await this.wait(LONG_MS);
    await this.wait(LONG_MS);
    assert.deepEqual([...injector.open.values()], [], 'something stays open');
    assert.deepEqual(injector.closedTwice, [], 'a descriptor was closed twice');
    assert.equal(clock.clear(), 0, 'a timer stays');
    this.checkLocksAreFree();
  }

  checkLocksAreFree() {
    for (const folder of this.logs().map(stateFolder)) {
      for (const name of ['lock', 'strays.lock']) {
        if (!fs.existsSync(join(folder, name))) continue;
        assert.equal(fileLock(join(folder, name)).holder(), undefined, `${name} stays held`);
      }
    }
  }

  recoverAfterDeath() {
    injector.playsDead = true;
    try {
      recover(this.path);
    } finally {
      injector.playsDead = false;
    }
    assert.deepEqual(this.logs().flatMap(writersFiles), [], 'files stay after the recovery');
  }

  /** The live files that have a state folder. */
  logs() {
    return listLogFiles(this.path).filter((file) => fs.existsSync(stateFolder(file)));
  }
}
