import { builtInLevels, LEVELS, type LevelName } from '../../levels/level.js';
import type { ByteHost, ByteWriter } from '../byte-sink.js';
import { BufferedWriter } from './buffered-writer.js';
import { writeLine, type LineTarget } from './destination.js';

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

/** Batches up to `capacity` bytes or not, as the durability says. The target does any syncing. */
export function writerFor(
  target: LineTarget,
  options: FlushOptions & { durability?: string },
  host: ByteHost,
  capacity?: number,
): ByteWriter {
  if (options.durability === 'buffered') {
    return new BufferedWriter(target, flushThreshold(options), host, capacity);
  }
  return {
    write: (line, { time }) => writeLine(target, line, time, host),
    close: () => target.close?.(),
  };
}
