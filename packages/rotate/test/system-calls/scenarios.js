// What is done while calls fail. `before` runs with no fault, and `during` with one.
import fs from 'node:fs';
import { join } from 'node:path';
import { fileSink } from '@log/core';
import { rotatingFile } from '@log/rotate';
import { stateFolder } from '../support/files.js';

export const MAX_SIZE = 2000;

/** `journal` is the kind that the sink must have whenever the disk works. */
export const SINKS = {
  'mapped journal': { create: rotatingFile, journal: 'mapped' },
  'written journal': { create: rotatingFile, journal: 'written', flags: ['--no-addons'] },
  written: { create: rotatingFile, options: { durability: 'written' } },
  synced: { create: rotatingFile, options: { durability: 'synced', eol: '\r\n' } },
  buffered: { create: rotatingFile, options: { durability: 'buffered' } },
  fileSink: { create: fileSink },
  'fileSink, synced': { create: fileSink, options: { durability: 'synced', keepOpen: false } },
  'fileSink, buffered': {
    create: fileSink,
    options: { durability: 'buffered', eol: '\r\n', append: false },
  },
};

const ROTATING = Object.keys(SINKS).filter((name) => SINKS[name].create === rotatingFile);
const JOURNALED = ROTATING.filter((name) => SINKS[name].journal);

const open = (run) => run.open();

/** Logs so much at once that later records wait in a batch. */
async function openAndFlood(run) {
  run.open();
  run.write(run.sink.journal ? 45 : 1);
  await run.flush();
}

function writeExpired(run, name) {
  const path = join(run.folder, name);
  fs.writeFileSync(path, '');
  fs.utimesSync(path, 1, 1);
  run.expired.push(path);
  return path;
}

export const SCENARIOS = {
  'set-up': {
    file: 'new/app.log',
    during(run) {
      if (run.open()) run.write(1);
    },
  },
  'quiet writes': {
    before: open,
    async during(run) {
      run.write(2);
      await run.wait(1000);
      run.write(1);
    },
  },
  flood: {
    options: { maxSize: Infinity },
    before: openAndFlood,
    async during(run) {
      run.write(3);
      await run.wait(30);
      // These overfill a batch.
      run.write(3, 100_000);
      run.write(1);
      await run.flush();
    },
  },
  rotation: {
    sinks: ROTATING,
    before: openAndFlood,
    async during(run) {
      run.write(3, MAX_SIZE / 3);
      await run.flush();
      run.sink.rotate();
      run.write(1);
    },
  },
  "a sibling's rotation": {
    async before(run) {
      run.open();
      run.write(1);
      await run.flush();
      await run.rotateBySibling();
    },
    async during(run) {
      run.write(2);
      await run.flush();
    },
  },
  compression: {
    sinks: ROTATING,
    options: { compress: true },
    before(run) {
      run.open();
      run.write(1);
    },
    async during(run) {
      run.sink.rotate();
      await run.flush();
    },
  },
  retention: {
    sinks: ROTATING,
    options: { keep: { days: 1 } },
    before(run) {
      run.open();
      run.write(1);
      writeExpired(run, 'app.2001-01-01.000001.log.gz');
      writeExpired(run, 'app.2001-01-01.000002.log');
    },
    async during(run) {
      run.sink.rotate();
      await run.flush();
    },
  },
  'the announcement of a loss': {
    sinks: ['written', 'fileSink'],
    loses: true,
    before(run) {
      run.open();
      run.write(1);
      const { writeSync } = fs;
      fs.writeSync = (descriptor, bytes, offset, length, position) => {
        // Only the log is written with no position.
        if (typeof bytes === 'string' || position !== undefined) {
          return writeSync(descriptor, bytes, offset, length, position);
        }
        throw Object.assign(new Error('ENOSPC: injected'), { code: 'ENOSPC' });
      };
      run.write(2);
      fs.writeSync = writeSync;
    },
    during: (run) => run.write(2),
  },
  close: {
    before: openAndFlood,
    async during(run) {
      run.write(3, MAX_SIZE / 3);
      await run.close();
    },
  },
  exit: {
    before: openAndFlood,
    during(run) {
      run.write(3);
      run.exit();
    },
  },
  'other logs of a template': {
    sinks: ['mapped journal'],
    file: 'app-{pid}.log',
    options: { keep: { days: 1 } },
    dead: { journal: 'written', death: 'in mid-write', file: 'app-1.log' },
    before: (run) => fs.mkdirSync(stateFolder(writeExpired(run, 'app-2.log'))),
    during(run) {
      if (run.open()) run.write(1);
    },
  },
};

for (const journal of ['mapped', 'written']) {
  for (const death of ['with a batch', 'in mid-write']) {
    const dead = { journal, death };
    const whose = `a ${journal} journal, killed ${death}`;
    SCENARIOS[`recover() of ${whose}`] = { sinks: JOURNALED, dead, during: (run) => run.recover() };
    SCENARIOS[`set-up after ${whose}`] = {
      // How a sink writes its own records matters most beside a line that is half written.
      sinks: death === 'in mid-write' && journal === 'mapped' ? ROTATING : [`${journal} journal`],
      dead,
      during(run) {
        if (run.open()) run.write(1);
      },
    };
  }
}
