import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { threadId } from 'node:worker_threads';
import { errorCode } from '@log/core/extend';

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

let current: Thread | undefined;

export function currentThread(): Thread {
  return (current ??= { pid: process.pid, tid: threadId, hostname: hostname(), ...fromProc() });
}

/** Whether a thread of this machine still runs; `undefined` when its id cannot tell. */
export function isRunning(thread: Thread): boolean | undefined {
  const self = currentThread();
  if (self.boot === '' || thread.boot === '') {
    const sharesPids = process.platform !== 'linux' && thread.hostname === self.hostname;
    return sharesPids && !pidExists(thread.pid) ? false : undefined;
  }
  if (thread.boot !== self.boot) return false;
  if (thread.namespace !== self.namespace) return undefined;
  try {
    const { state, started } = readTask(`${thread.pid}/task/${thread.task}`);
    return started === thread.started && state !== 'Z' && state !== 'X';
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'ESRCH') return undefined;
    // /proc may hide the processes of other users.
    return signalError(thread.pid) === 'EPERM' ? undefined : false;
  }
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
  } catch {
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
  return signalError(pid) !== 'ESRCH';
}

function signalError(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
    return undefined;
  } catch (error) {
    return errorCode(error);
  }
}
