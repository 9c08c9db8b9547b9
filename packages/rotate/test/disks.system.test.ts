import fs from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRoot, numbersIn, startActor, succeeds, upTo } from './support/actor.js';
import { temporaryLog } from './support/setup.js';

const mayMount = isRoot && fs.existsSync('/dev/loop-control') && succeeds('unshare', '-m', 'true');

const image = (size, format, options = '', at = 'disk') =>
  `truncate -s ${size} image && ${format} -q image && mount -o loop${options} image ${at}`;
const EXT4 = image('64M', 'mkfs.ext4', ',errors=remount-ro');
const OVERLAY = `mkdir base lower && ${image('128M', 'mkfs.btrfs', '', 'base')} &&
  mkdir base/upper base/work &&
  mount -t overlay -o lowerdir=lower,upperdir=base/upper,workdir=base/work overlay disk`;

/** `fallocate` takes most of the space without writing it. */
const FILL = `mkdir disk/ballast; n=0
  for size in 256M 32M 4M 256K; do
    while fallocate -l $size disk/ballast/$((n += 1)); do :; done
  done
  for pass in 1 2; do dd if=/dev/zero of=disk/ballast/end$pass bs=4k; sync -f disk; done; true`;
const USE_UP_INODES = `mkdir disk/ballast; n=0; while true > disk/ballast/$((n += 1)); do :; done`;
const COPY = 'cp -a disk/logs disk/copy && sync -f disk';
const FREE = 'rm -r disk/ballast && sync -f disk';
const ABORT = 'mount -o remount,abort disk';
const SYNC_AND_ABORT = `sync -f disk && ${ABORT}`;

/** The mounts are private to the writer, and end with it. */
async function startOn(mount, options = {}, flags = []) {
  const cwd = dirname(temporaryLog());
  const prefix = ['unshare', '--mount'];
  const writer = startActor('writer', 'disk/logs/app.log', { cwd, flags, prefix });
  await writer.run('shell', `mkdir disk && ${mount}`);
  await writer.run('open', options);
  return writer;
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Each record is in the log or its journal once and in order, or else counted as lost. */
async function account(writer, count) {
  const text = await writer.run('readLog');
  const waiting = await writer.run('readJournals');
  const { writer: kept = [] } = numbersIn([text, ...waiting].join('\n'));
  const errors = await writer.run('errors');
  const announced = sum([...text.matchAll(/"lost":(\d+)\}$/gm)].map((match) => Number(match[1])));
  const lost = announced + sum(errors.map((error) => error.lost ?? 0));
  expect(kept.filter((n, index) => n <= kept[index - 1])).toEqual([]);
  expect(kept.length + lost).toBe(count);
  return { kept, lost, announced, codes: errors.map(({ code }) => code) };
}

describe.runIf(mayMount)('a disk that turns read-only', () => {
  test.for([
    { when: 'between two records', script: ABORT, journal: 'mapped' },
    { when: 'after a sync', script: SYNC_AND_ABORT, journal: 'mapped' },
    { when: 'under a mapped batch', before: 500, script: SYNC_AND_ABORT, journal: 'mapped' },
    { when: 'under a written batch', before: 500, script: SYNC_AND_ABORT, journal: 'written' },
    { when: 'in a flood', script: ABORT, journal: 'written', burst: 50 },
  ])('$when costs counted records', async ({ before = 0, script, journal, burst }) => {
    const writer = await startOn(EXT4, {}, journal === 'written' ? ['--no-addons'] : []);
    expect(await writer.run('journal')).toBe(journal);
    await writer.run('write', 10);
    if (burst) await writer.run('writeDuring', script, burst);
    // A mapped journal is checked once for each batch, so the pause outlasts a batch.
    else await writer.run('writeAround', before, `${script} && sleep 0.1`);
    const count = await writer.run('write', 3000);
    await writer.run('close');
    const { kept, lost, codes } = await account(writer, count);
    expect(kept.slice(0, 10 + before)).toEqual(upTo(10 + before));
    expect(lost).toBeGreaterThan(0);
    expect(codes).toContain('EROFS');
  });
});

describe.runIf(mayMount)('a disk that fills up', () => {
  test.for([
    { disk: 'tmpfs', mount: 'mount -t tmpfs -o size=4m tmpfs disk', journal: 'mapped' },
    { disk: 'ext4', mount: EXT4, journal: 'mapped' },
    {
      disk: 'a small XFS, copied',
      mount: image('300M', 'mkfs.xfs'),
      journal: 'written',
      copy: COPY,
    },
    { disk: 'a large XFS, copied', mount: image('1G', 'mkfs.xfs'), journal: 'mapped', copy: COPY },
    { disk: 'overlayfs over Btrfs', mount: OVERLAY, journal: 'written', copy: 'sync -f disk' },
  ])('$disk: the log says how many records were lost', async ({ mount, journal, copy = ':' }) => {
    const writer = await startOn(mount);
    expect(await writer.run('journal')).toBe(journal);
    await writer.run('write', 10);
    await writer.run('shell', `${copy}; ${FILL}`);
    // More than the journal holds. Btrfs takes milliseconds to refuse each further record.
    await writer.run('write', journal === 'mapped' ? 3000 : 1000);
    await writer.run('shell', FREE);
    const count = await writer.run('write', 10);
    await writer.run('close');
    const { kept, lost, announced, codes } = await account(writer, count);
    expect(codes).toContain('ENOSPC');
    expect(kept.at(-1)).toBe(count - 1);
    expect(announced).toBe(lost);
    expect(lost).toBeGreaterThan(0);
  });
});

describe.runIf(mayMount)('a disk with no inodes left', () => {
  test.for([
    ['with the addon', []],
    ['without the addon', ['--no-addons']],
  ])('%s, it accounts for each record across a rotation', async ([, flags]) => {
    const writer = await startOn(image('64M', 'mkfs.ext4 -N 128'), { maxSize: '100KB' }, flags);
    await writer.run('write', 10);
    await writer.run('shell', USE_UP_INODES);
    await writer.run('write', 3000);
    await writer.run('shell', FREE);
    const count = await writer.run('write', 10);
    await writer.run('close');
    const { kept, codes } = await account(writer, count);
    expect(codes).toContain('ENOSPC');
    expect(kept.at(-1)).toBe(count - 1);
  });
});
