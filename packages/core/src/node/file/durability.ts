import { builtInLevels, LEVELS, type LevelName } from '../../levels/level.js';
import type { ByteHost, ByteWriter } from '../byte-sink.js';
import { BufferedWriter } from './buffered-writer.js';
import { bytesWrittenBefore } from './descriptor.js';
import type { Lines } from './line-batch.js';

/**
 * What a record survives once its call has returned. `'buffered'`: an exit or an exception.
 * `'written'`: any death of the process. `'synced'`: power loss.
 */
export type Durability = 'buffered' | 'written' | 'synced';

export interface FlushOptions {
  /** A record of this level or above writes its batch at once. Default `'error'`. */
  flushLevel?: LevelName | 'silent';
}

export function flushThreshold({ flushLevel }: FlushOptions): number {
  return (builtInLevels.find(flushLevel) ?? LEVELS.error).value;
}

/** Somewhere to append whole lines. */
export interface Destination {
  /** Writes all the bytes, or throws as `writeFully` does. */
  append(bytes: Uint8Array): void;
  close?(): void;
}

/** Batches or not, as the durability says. Syncing is the destination's own business. */
export function writerFor(
  destination: Destination,
  options: FlushOptions & { durability?: Durability },
  host: ByteHost,
): ByteWriter {
  const close = (): void => destination.close?.();
  if (options.durability !== 'buffered')
    return { write: (line) => destination.append(line), close };
  const drain = (batch: Lines): void => appendLines(destination, batch);
  return new BufferedWriter({ drain, close }, flushThreshold(options), host);
}

/** Moves the first `count` lines. After a failure, a line that was torn stays, to go again whole. */
export function appendLines(destination: Destination, batch: Lines, count = batch.count): void {
  try {
    destination.append(batch.view(count));
    batch.drop(count);
  } catch (error) {
    batch.drop(batch.countWithin(bytesWrittenBefore(error)));
    throw error;
  }
}
