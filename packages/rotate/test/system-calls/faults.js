// The ways in which each call can fail.

const LOOKUP = ['EIO', 'EACCES', 'ESTALE', 'ENOENT'];
const WRITE = ['ENOSPC', 'EDQUOT', 'EIO', 'EROFS', 'ESTALE', 'EINTR'];
const ATTRIBUTES = ['EPERM', 'EIO'];

/** The likely errors by function. `handle.` marks the methods of a `FileHandle`. */
export const ERRORS = {
  accessSync: ['EACCES', 'EROFS'],
  closeSync: ['EIO'],
  // It answers false, whatever the error.
  existsSync: ['EIO'],
  fchmodSync: ATTRIBUTES,
  fchownSync: ATTRIBUTES,
  fdatasyncSync: ['EIO', 'ENOSPC'],
  fstatSync: ['EIO', 'ESTALE'],
  fsyncSync: ['EIO', 'EINVAL'],
  ftruncateSync: ['EIO', 'EPERM'],
  lstatSync: LOOKUP,
  lutimesSync: ATTRIBUTES,
  mkdirSync: ['ENOSPC', 'EDQUOT', 'EROFS', 'EACCES', 'ENOENT'],
  openSync: ['EMFILE', 'ENOSPC', 'EROFS', 'EPERM', ...LOOKUP],
  readFileSync: ['EMFILE'],
  readSync: ['EIO', 'ESTALE', 'EINTR'],
  readdirSync: ['EMFILE', ...LOOKUP],
  readlinkSync: LOOKUP,
  realpathSync: LOOKUP,
  renameSync: ['ENOSPC', 'EIO', 'EROFS', 'EACCES', 'EPERM', 'EBUSY', 'ENOENT'],
  rmSync: ['EIO', 'EACCES', 'EBUSY'],
  rmdirSync: ['EIO', 'EBUSY'],
  statSync: LOOKUP,
  statfsSync: ['EIO', 'ENOSYS'],
  unlinkSync: ['EIO', 'EROFS', 'EACCES', 'EPERM', 'EBUSY'],
  writeSync: WRITE,
  'promises.open': ['EMFILE', 'ENOSPC', 'EROFS', ...LOOKUP],
  'handle.chmod': ATTRIBUTES,
  'handle.chown': ATTRIBUTES,
  'handle.close': ['EIO'],
  'handle.read': ['EIO', 'ESTALE'],
  'handle.stat': ['EIO', 'ESTALE'],
  'handle.sync': ['EIO', 'ENOSPC'],
  'handle.utimes': ATTRIBUTES,
  'handle.writeFile': WRITE,
  'addon.lock': ['EIO', 'EINTR'],
  'addon.map': ['ENOMEM', 'ENODEV'],
};

const NEEDS_SPACE = /mkdir|rename|write|sync$|syncSync/;
const CHANGES = /chmod|chown|truncate|utimes|^rm|unlink/;
const DISK_ERRORS = ['ENOSPC', 'EDQUOT', 'EROFS', 'EIO'];

/** Whether a disk that answers `code` refuses a call. A full one still deletes and opens files. */
export function diskRefuses(code, { name, creates, opensToWrite }) {
  if (creates || NEEDS_SPACE.test(name)) return true;
  return (code === 'EROFS' || code === 'EIO') && (opensToWrite || CHANGES.test(name));
}

/**
 * The faults that can start at a call, in groups that differ only by their error. A fault lasts
 * `once` or `twice`, or for good: for that `function`, for all that changes the `disk`, or for
 * `everything`. With `writes`, the first write takes only that part of its bytes, and with no
 * `code` the later ones do too.
 */
export function faultsAt(call) {
  const failures = (lasts, codes) => codes.map((code) => ({ lasts, code }));
  // It reads /proc, without which each attempt at a dead writer's lock starts a thread.
  if (call.name === 'readFileSync') return [failures('once', ERRORS.readFileSync)];
  const onDisk = DISK_ERRORS.filter((code) => diskRefuses(code, call));
  const groups = [
    failures('once', ERRORS[call.name]),
    failures('function', ERRORS[call.name]),
    [...failures('disk', onDisk), ...failures('everything', ['EIO'])],
  ];
  if (call.name === 'writeSync') {
    groups.push(
      ['once', 'function'].flatMap((lasts) =>
        ['half', 'none'].map((writes) => ({ lasts, writes })),
      ),
      ['half', 'all but one'].flatMap((writes) => [
        { lasts: 'disk', code: 'ENOSPC', writes },
        { lasts: 'disk', code: 'EIO', writes },
        { lasts: 'twice', code: 'ENOSPC', writes },
      ]),
    );
  }
  return groups.filter((group) => group.length > 0);
}
