import fs from 'node:fs';

// Linux's numbers for file systems, from statfs(2).
const LINUX_TYPES = new Map<number, Overwriting>([
  [0xef53, 'in place'], // ext2, ext3 and ext4
  [0x01021994, 'in place'], // tmpfs
  [0x858458f6, 'in place'], // ramfs
  [0x58465342, 'may copy'], // XFS
  [0x794c7630, 'may copy'], // overlayfs
  [0x9123683e, 'copies'], // Btrfs
  [0x2fc12fc1, 'copies'], // ZFS
  [0xf2f52010, 'copies'], // F2FS
]);

/**
 * Whether it takes new space to overwrite a block: never, once the block is shared with a copy or a
 * snapshot, or always.
 */
type Overwriting = 'in place' | 'may copy' | 'copies';

export interface FileSystem {
  /** `undefined` unless the file system is known to belong to this machine alone. */
  readonly overwriting: Overwriting | undefined;
  readonly freeBytes: number;
}

export function fileSystemOf(path: string): FileSystem {
  const stats = fs.statfsSync(path);
  return {
    // On Windows this opens the folder, which a frequent check of the free space can do without.
    get overwriting() {
      return overwritingOf(path, stats);
    },
    freeBytes: stats.bavail * stats.bsize,
  };
}

/** Whether the file system at `path` is known to belong to this machine alone. */
export function isLocal(path: string): boolean {
  return fileSystemOf(path).overwriting !== undefined;
}

function overwritingOf(path: string, { type, files }: fs.StatsFs): Overwriting | undefined {
  // Windows does not say whether a drive has NTFS or ReFS, which shares blocks between copies.
  if (process.platform === 'win32') return isOnLocalDrive(path) ? 'may copy' : undefined;
  // Elsewhere the numbers are not fixed, so only the kind that the system itself is on is trusted.
  if (process.platform !== 'linux') {
    if (type !== fs.statfsSync('/').type) return undefined;
    return process.platform === 'darwin' ? 'may copy' : 'copies';
  }
  const overwriting = LINUX_TYPES.get(type >>> 0);
  // An overlay passes on the figures of its upper layer, and Btrfs counts no inodes.
  return overwriting === 'may copy' && files === 0 ? 'copies' : overwriting;
}

/** The real path of a mapped network drive, or of a link to a share, is `\\server\share`. */
function isOnLocalDrive(path: string): boolean {
  try {
    return /^[a-z]:/i.test(fs.realpathSync.native(path));
  } catch {
    // Some drivers of virtual drives cannot give a real path.
    return false;
  }
}
