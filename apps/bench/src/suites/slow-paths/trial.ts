import { dirname, join } from 'node:path';
import type { Logger } from '@log/core';
import type { RotatingFileOptions } from '@log/rotate';
import { pinoWith } from '../../records/peers.js';
import {
  ours,
  serveThroughput,
  type Contender,
  type OpenLogger,
} from '../../records/throughput.js';
import type { AnyLogger } from '../../records/workloads.js';

async function open(file: string, journal: string, options?: RotatingFileOptions): Promise<Logger> {
  const { createLogger } = await import('@log/core');
  const { rotatingFile } = await import('@log/rotate');
  const sink = rotatingFile(file, options);
  if (sink.journal !== journal) throw new Error(`the journal is ${sink.journal}, not ${journal}`);
  return createLogger({ sinks: [sink] });
}

/** Hands the workloads what `adapt` makes of the logger, and of each child. */
function adapted(root: Logger, adapt: (logger: Logger) => AnyLogger): OpenLogger {
  return { ...ours(root), logger: adapt(root), child: (fields) => adapt(root.child(fields)) };
}

const atError = (logger: Logger): AnyLogger => ({ info: logger.error.bind(logger) });

/** Each record goes to the next category, and so to the next file. The files exist beforehand. */
function inCategories(length: number): Contender {
  return async (file) => {
    const root = await open(join(dirname(file), '{logger}.log'), 'mapped');
    const inTurn = (logger: Logger): AnyLogger => {
      const categories = Array.from({ length }, (_, index) => logger.getLogger(`c${index}`));
      let turn = 0;
      return { info: (...args) => categories[turn++ % length]?.info(...args) };
    };
    const first = inTurn(root);
    for (let count = 0; count < length; count++) first.info('opens the file');
    return { ...adapted(root, inTurn), earlierLines: length };
  };
}

await serveThroughput({
  'pino sync': pinoWith({ sync: true }),
  'at info': async (file) => ours(await open(file, 'mapped')),
  'at error': async (file) => adapted(await open(file, 'mapped'), atError),
  'no addon': async (file) => ours(await open(file, 'written')),
  "'written'": async (file) => ours(await open(file, 'none', { durability: 'written' })),
  '64 files': inCategories(64),
  '65 files': inCategories(65),
  '500 files': inCategories(500),
});
