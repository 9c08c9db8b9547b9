// Starts as root, writes records as another user, and prints the errors.
import { createLogger } from '@log/core';
import { fixedLengthFile } from '@log/rotate';

const { path, options, uid, gid, groups, messages, opensAsRoot } = JSON.parse(process.argv[2]);
const errors = [];
const open = () =>
  createLogger({
    sinks: [fixedLengthFile(path, options)],
    onError: ({ message }) => errors.push(message),
  });

// The addon is loaded first, since the other user may not be able to read it.
(await import('@log/lock')).fileLock(path);
process.umask(0o077);
const early = opensAsRoot ? open() : undefined;
process.setgroups(groups);
process.setgid(gid);
process.setuid(uid);
const log = early ?? open();
for (const message of messages) log.info(message);
await log.close();
console.log(JSON.stringify(errors));
