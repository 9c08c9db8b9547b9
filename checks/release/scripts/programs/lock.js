// Dies while it holds a lock of each kind.

import { fileLock } from '@log/lock';

for (const kind of ['kernel', 'portable']) fileLock(`${kind}.lock`, { kind }).lockSync();
process.kill(process.pid, 'SIGKILL');
