import { systemReport } from '@log/core';
import { checkBundleOptions, type BundleOptions } from './bundle/options.js';
import { pack, type Bundle } from './bundle/pack.js';
import { send } from './sending/send.js';

/**
 * Packs logs, with their archives and journals, the system report and the configuration into a zip
 * file. Everything is redacted again, but logs can still hold personal data. `logs` names one or
 * more log files or folders.
 *
 * Nothing is sent unless an option asks for it. If sending fails, the promise rejects with a
 * `SendError` and the file is kept.
 *
 * @example
 * ```ts
 * import { bundle } from '@log/cli';
 *
 * const { path, size } = await bundle('logs', { since: '2h', out: 'support.zip' });
 * console.log(`wrote ${size} bytes to ${path}`);
 * ```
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
