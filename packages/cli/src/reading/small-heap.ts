import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

/** This is the limit of Node.js 20. Node.js 24 lets the young space grow four times as large. */
const MAX_YOUNG_SPACE_BYTES = 32 * 1024 * 1024;
/** A newer V8 may have removed these flags, and would then print an error. */
const MAX_TESTED_NODE_VERSION = 24;

/**
 * Stops V8 from growing its heap for the short-lived garbage that reading a log makes. Only the
 * command may call this: a library must not change the heap of the program that uses it.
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
