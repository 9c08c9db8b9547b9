import { fs } from '../../platform/node-builtins.js';
import type { ByteHost, ByteWriter } from '../byte-sink.js';
import { findPm2App } from './app.js';
import { Pm2FileWriter } from './file-writer.js';
import { findRelay, openLiveLog } from './live-log.js';
import { Pm2StreamWriter } from './stream-writer.js';

/** Gives `undefined` wherever the descriptor is the right place: all but pm2's cluster mode. */
export function pm2WriterFor(
  name: 'stdout' | 'stderr',
  descriptor: number,
): ((host: ByteHost) => ByteWriter) | undefined {
  const app = findRelay()?.app ?? findPm2App();
  if (app === undefined) return undefined;
  if (app.isMuted) return () => ({ write() {} });
  const type = name === 'stdout' ? 'out' : 'err';
  // pm2-runtime keeps no files and only prints, which the descriptor does with no loss at exit.
  if (app.files[type].length === 0 && !isDaemonsLog(descriptor)) return undefined;
  return (host) => {
    const liveLog = openLiveLog(app);
    const files = new Pm2FileWriter(app, type, liveLog ?? (() => false), host);
    return liveLog ? files : new Pm2StreamWriter(process[name], files, host);
  };
}

function isDaemonsLog(descriptor: number): boolean {
  try {
    return fs.fstatSync(descriptor).isFile();
  } catch {
    return true;
  }
}
