import type { Entry } from '../record/entry.js';
import type { CallSite } from '../record/log-record.js';
import type { Policy } from '../values/policy.js';
import type { Walker } from '../values/walker.js';
import { MIN_ROOM_TO_CACHE } from './bound-fields.js';
import type { ByteBuffer } from './byte-buffer.js';

/** Writes `tags` and `src` for one format. A call site never changes, so its bytes are kept. */
export class Additions {
  private readonly sites = new WeakMap<CallSite, { policy: Policy; bytes: Uint8Array }>();

  write(entry: Entry, walker: Walker, line: ByteBuffer): void {
    const { src, policy } = entry;
    if (src === undefined || entry.tags.length > 0 || entry.hasField('src')) {
      return entry.walkAdditions(walker);
    }
    const known = this.sites.get(src);
    if (known?.policy === policy && known.bytes.length + MIN_ROOM_TO_CACHE < walker.room) {
      return line.append(known.bytes);
    }
    const start = line.size;
    entry.walkAdditions(walker);
    if (walker.room > MIN_ROOM_TO_CACHE && Object.isFrozen(src) && !policy.key('src').isRewritten) {
      this.sites.set(src, { policy, bytes: line.copyFrom(start) });
    }
  }
}
