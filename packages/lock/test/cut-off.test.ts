import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run, temporaryFolder } from './helpers.js';

describe.each(['timeout', 'stack overflow'])('after a %s at any point', (cause) => {
  function expectRecovery(subject, options) {
    const path = join(temporaryFolder(), 'job.lock');
    // Without the compilers, a frame's size is the same in every run.
    const flags = ['--no-opt', '--no-sparkplug'];
    const args = [path, cause, subject, JSON.stringify(options)];
    const { cuts, problems } = run('cut-off', args, { flags });
    expect(problems).toEqual([]);
    expect(cuts).toBeGreaterThan(5);
  }

  test.each([{}, { keepOpen: true }, { shared: true }, { kind: 'portable', keepOpen: true }])(
    'close() frees a handle with %j',
    (options) => expectRecovery('handle', options),
  );

  test.each([
    ['next record', {}],
    ['next record', { kind: 'portable', keepOpen: true }],
    ['no record', {}],
    ["program's hold", {}],
  ])('lockedSink recovers: %s, %j', expectRecovery);
});
