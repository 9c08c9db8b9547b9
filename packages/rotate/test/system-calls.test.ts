// Fails system calls in turn, and accounts for every record. This is a sample of the cases, and
// scripts/system-calls.js runs them all.
import { expect, test } from 'vitest';
import { failSystemCalls } from './system-calls/matrix.js';
import { SINKS } from './system-calls/scenarios.js';

test.runIf(process.platform === 'linux').each(Object.keys(SINKS))(
  '%s: no failure of a system call throws, hangs, or loses a record in silence',
  { timeout: 600_000 },
  async (sink) => {
    const share = sink.startsWith('fileSink') ? 0.5 : 0.06;
    const { cases, failures } = await failSystemCalls(sink, { seed: 1, share });
    expect(failures).toEqual([]);
    expect(cases).toBeGreaterThan(40);
  },
);
