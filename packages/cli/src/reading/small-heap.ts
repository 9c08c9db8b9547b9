import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

/** Node.js 20 stops here by itself. Node.js 24 goes on to four times as much. */
const MAX_YOUNG_SPACE_BYTES = 32 * 1024 * 1024;
/** A V8 that has dropped a flag complains of it aloud. */
const MAX_TESTED_NODE_VERSION = 24;

/**
 * Reading a log makes much garbage and keeps little, and V8 answers that by growing its heap.
 * This is for the command alone: a library must leave its host's heap as it is.
 */
export function keepHeapSmall(): void {
  if (Number.parseInt(process.versions.node, 10) > MAX_TESTED_NODE_VERSION) return;
  setFlagsFromString('--heap-growing-percent=30');
  // The size itself cannot be set once V8 runs, but its growth can be stopped.
  const observer = new PerformanceObserver(() => {
    const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    if ((young?.space_size ?? 0) < MAX_YOUNG_SPACE_BYTES) return;
    setFlagsFromString('--semi-space-growth-factor=1');
    observer.disconnect();
  });
  observer.observe({ entryTypes: ['gc'] });
}
