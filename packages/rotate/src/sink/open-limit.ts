import fs from 'node:fs';

const MIN_OPEN_LOGS = 64;
const MAX_OPEN_LOGS = 1024;
/** The live file, the state, the log's lock, the writer's own lock, and the journal. */
const DESCRIPTORS_PER_LOG = 5;

/** How many logs one sink keeps open. They take a third of the process's descriptors at most. */
export function maxOpenLogs(): number {
  const affordable = Math.floor(descriptorLimit() / 3 / DESCRIPTORS_PER_LOG);
  return Math.max(Math.min(affordable, MAX_OPEN_LOGS), MIN_OPEN_LOGS);
}

/** Node.js raises its limit as far as it may. Windows allows 8,192, and macOS a little more. */
function descriptorLimit(): number {
  if (process.platform !== 'linux') return 8192;
  try {
    const limits = fs.readFileSync('/proc/self/limits', 'latin1');
    return Number(/^Max open files +(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return 0;
  }
}
