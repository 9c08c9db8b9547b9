// In cluster mode, pm2 gives an app the daemon's own descriptors 1 and 2. Its ProcessContainer.js
// replaces `process.stdout.write` and `process.stderr.write` with functions that append to the
// app's log files, and send each text to the daemon for `pm2 logs`.

import { fs } from '../../platform/node-builtins.js';

/** pm2's names for standard output and standard error. */
export type StreamType = 'out' | 'err';

/** How pm2 logs an app. Plain data, to cross threads. */
export interface Pm2App {
  readonly id: number;
  readonly name: string | undefined;
  readonly files: Readonly<Record<StreamType, readonly string[]>>;
  readonly dateFormat: string | undefined;
  readonly isJson: boolean;
  readonly isMuted: boolean;
}

const CONTAINER = /[\\/]ProcessContainer\.js$/;
const NO_FILE = /NULL|\/dev\/null|^\\\\\.\\NUL$/;

/** The app that this process is, if pm2 has started it in cluster mode. */
export function findPm2App(): Pm2App | undefined {
  const settings = readSettings();
  const get = (name: string): string | undefined => {
    const value = String(settings[name]);
    return ['', 'undefined', 'null', 'false'].includes(value) ? undefined : value;
  };
  if (get('exec_mode') !== 'cluster_mode') return undefined;
  // Child processes inherit the variables, and a worker thread has arguments of its own.
  if (!CONTAINER.test(process.argv[1] ?? '') && !holdsOwnPid(get('pm_pid_path'))) return undefined;
  const filesOf = (type: StreamType): string[] =>
    [get(`pm_${type}_log_path`), get('pm_log_path')].filter(
      (file): file is string => file !== undefined && !NO_FILE.test(file),
    );
  return {
    id: Number(get('pm_id')),
    name: get('name'),
    files: { out: filesOf('out'), err: filesOf('err') },
    dateFormat: get('log_date_format'),
    isJson: get('log_type') === 'json',
    isMuted: get('disable_logs') === 'true',
  };
}

/** A module that `--require` loads runs before pm2 has spread `pm2_env` over the environment. */
function readSettings(): Record<string, unknown> {
  const { env } = process;
  try {
    return env.pm2_env === undefined ? env : { ...(JSON.parse(env.pm2_env) as object) };
  } catch {
    return env;
  }
}

function holdsOwnPid(file: string | undefined): boolean {
  try {
    return file !== undefined && Number(fs.readFileSync(file, 'utf8')) === process.pid;
  } catch {
    return false;
  }
}
