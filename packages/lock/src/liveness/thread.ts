import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { threadId } from 'node:worker_threads';
import { errorCode } from '@log/core/extend';
import { succeeds } from '../system/errors.js';

/** Identifies one thread of one run of a program, even after its pid has been reused. */
export interface Thread {
  pid: number;
  tid: number;
  hostname: string;
  /** The kernel's boot id. This field and those below are empty where there is no `/proc`. */
  boot: string;
  /** The namespaces within which `pid`, `task` and `started` have their meaning. */
  namespace: string;
  /** The kernel's id of the thread. */
  task: string;
  /** When the thread started, in the kernel's ticks. */
  started: string;
}

const SHORTAGES: readonly unknown[] = ['EMFILE', 'ENFILE', 'ENOMEM'];

let current: Thread | undefined;

export function currentThread(): Thread {
  return (current ??= { pid: process.pid, tid: threadId, hostname: hostname(), ...fromProc() });
}

/** `running` and `dead` are proven. */
export type Liveness = 'running' | 'dead' | 'unknown';

/** What its ids prove of a thread that ran on this machine, before or since its last start. */
export function threadStatus(thread: Thread): Liveness {
  const self = currentThread();
  if (self.boot === '' || thread.boot === '') {
    const sharesPids =
      process.platform !== 'linux' && thread.boot === '' && thread.hostname === self.hostname;
    return sharesPids && !pidExists(thread.pid) ? 'dead' : 'unknown';
  }
  // Another boot id proves nothing, since a container may have its own. But under our namespace's
  // number, the thread is either in our /proc, or from a namespace or a boot that has ended.
  if (thread.namespace.split('-')[0] !== self.namespace.split('-')[0]) return 'unknown';
  try {
    const { state, started } = readTask(`${thread.pid}/task/${thread.task}`);
    if (state === 'Z' || state === 'X') return 'dead';
    // A time namespace shifts the start times that its processes read.
    if (thread.namespace !== self.namespace) return 'unknown';
    if (started !== thread.started) return 'dead';
    // A machine that boots the same way each time can repeat both the id and the start time.
    return thread.boot === self.boot ? 'running' : 'unknown';
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'ESRCH') return 'unknown';
    // /proc may hide a whole process, but not one of its threads.
    const isVisible = succeeds(() => readTask(`${thread.pid}/task/${thread.pid}`));
    const isMissing = isVisible ? thread.task !== String(thread.pid) : !pidExists(thread.pid);
    return isMissing ? 'dead' : 'unknown';
  }
}

/** Whether Linux lists process `pid` as the exclusive holder of a `flock` on `inode`. */
export function holdsFlock(pid: number, inode: bigint): boolean {
  const entry = new RegExp(`^\\d+: FLOCK +\\w+ +WRITE +${pid} +\\w+:\\w+:${inode} `, 'm');
  let locks = '';
  succeeds(() => (locks = readFileSync('/proc/locks', 'latin1')));
  return entry.test(locks);
}

function fromProc(): Pick<Thread, 'boot' | 'namespace' | 'task' | 'started'> {
  try {
    const [pid, , task = ''] = readlinkSync('/proc/thread-self').split('/');
    if (Number(pid) === process.pid) {
      return {
        boot: readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').slice(0, 13),
        namespace: `${namespaceId('pid')}-${namespaceId('time')}`,
        task,
        started: readTask('thread-self').started,
      };
    }
  } catch (error) {
    // The result is kept, so it must not come from a failure that will pass.
    if (error instanceof RangeError || SHORTAGES.includes(errorCode(error))) throw error;
    // This is not Linux, or /proc cannot be read. The liveness socket is used instead.
  }
  return { boot: '', namespace: '', task: '', started: '' };
}

function namespaceId(kind: 'pid' | 'time'): string {
  try {
    return readlinkSync(`/proc/self/ns/${kind}`).replace(/\D/g, '');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return ''; // This kernel has no such namespaces.
    throw error;
  }
}

function readTask(name: string): { state: string; started: string } {
  const text = readFileSync(`/proc/${name}/stat`, 'latin1');
  // The fields that follow the program's name, which may hold anything; see proc_pid_stat(5).
  const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
  return { state: fields[0] ?? '', started: fields[19] ?? '' };
}

function pidExists(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}
