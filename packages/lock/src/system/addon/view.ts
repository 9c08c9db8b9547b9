import type { Mapping } from './interface.js';
import type { Koffi } from './koffi.js';

const NO_EXTERNAL_BUFFERS = 'this runtime does not support external buffers';

/** Why JavaScript cannot be given a view of native memory, if it cannot. */
export function whyCannotView(koffi: Koffi): string | undefined {
  if (process.versions.electron) return NO_EXTERNAL_BUFFERS;
  try {
    // The byte is never freed, since its view lives until it is collected.
    koffi.view(koffi.alloc('uint8_t', 1), 1);
    return undefined;
  } catch {
    return NO_EXTERNAL_BUFFERS;
  }
}

/** Takes over the mapped memory at `address`. It calls `free` at most once, also if it throws. */
export function toMapping(koffi: Koffi, address: bigint, size: number, free: () => void): Mapping {
  let isMapped = true;
  const unmap = (): void => {
    // By a second call, the address may belong to something else.
    if (!isMapped) return;
    isMapped = false;
    free();
  };
  try {
    return { bytes: new Uint8Array(koffi.view(address, size)), unmap };
  } catch (error) {
    unmap();
    throw error;
  }
}
