import { checkOptions, invalidOption, is } from '@log/core/extend';
import * as flags from '@log-libs/flags';

/** A named switch. Reading `on` is the whole cost of a guard. */
export interface DebugFlag {
  readonly name: string;
  readonly on: boolean;
}

export interface DebugFlagOptions {
  /** Whether it is on until `LOG_FLAGS` or `setFlag` says otherwise. Default `false`. */
  default?: boolean;
}

/**
 * The flag of this name: the same one wherever on this thread it is asked for.
 *
 * @example
 * ```ts
 * import { log } from '@log/core';
 * import { debugFlag } from '@log/debug';
 *
 * const packets = debugFlag('net.packets');
 * if (packets.on) log.info('packet received');
 * ```
 */
export function debugFlag(name: string, options: DebugFlagOptions = {}): DebugFlag {
  const { aFlagName } = flags;
  if (!aFlagName.test(name)) throw invalidOption('debugFlag', 'name', aFlagName.accepts, name);
  checkOptions('debugFlag', options, { default: is.boolean });
  return flags.declareFlag(name, options.default);
}

/**
 * Switches a flag, or all that match a name with `*`, also those that are declared later.
 * It beats `LOG_FLAGS`, and `undefined` undoes it.
 *
 * @example
 * ```ts
 * import { setFlag } from '@log/debug';
 *
 * setFlag('net.*', true);
 * ```
 */
export function setFlag(name: string, on: boolean | undefined): void {
  flags.setFlag(name, on);
}

/**
 * How every known flag stands now, sorted by name.
 *
 * @example
 * ```ts
 * import { listFlags } from '@log/debug';
 *
 * for (const { name, on } of listFlags()) console.log(name, on);
 * ```
 */
export function listFlags(): DebugFlag[] {
  return flags.listFlags().map(({ name, on }) => ({ name, on }));
}
