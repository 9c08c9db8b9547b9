import { systemReport } from '@log/core';
import { checkBundleOptions, type BundleOptions } from './bundle/options.js';
import { pack, type Bundle } from './bundle/pack.js';
import { send } from './sending/send.js';

/**
 * Packs logs with their archives and journals, the system report and the configuration into a zip
 * file, all redacted once more. It sends the file only where the options say. If that fails, it
 * rejects with a `SendError`, and the file is kept.
 */
export async function bundle(
  logs: string | readonly string[],
  options: BundleOptions = {},
): Promise<Bundle> {
  const paths = [logs].flat();
  checkBundleOptions(paths, options);
  const packed = await pack(paths, options, systemReport());
  await send(packed, options);
  return packed;
}
