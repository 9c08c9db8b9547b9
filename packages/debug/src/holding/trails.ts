import type { Entry } from '@log/core/internal';
import { Trail, type Bounds } from './trail.js';

/** What tells one unit of work from another: its context, or the value of a field. */
export type Key = object | string;

/** What V8 needs for a trail, beside the bytes of its buffer. */
const BYTES_A_TRAIL = 400;

/** A unit of work's claim on a trail. It is all that the two have of each other. */
interface Lease {
  trail: LinkedTrail | undefined;
  readonly name: string | undefined;
}

type LeaseHolder = Record<symbol, Lease | undefined>;

/** A link in the list of trails, which runs from the longest idle to the latest written. */
class LinkedTrail extends Trail {
  earlier: LinkedTrail = this;
  later: LinkedTrail = this;
  lease: Lease | undefined = undefined;

  get footprint(): number {
    return BYTES_A_TRAIL + this.capacity + 2 * (this.lease?.name?.length ?? 0);
  }

  unlink(): void {
    this.earlier.later = this.later;
    this.later.earlier = this.earlier;
    this.earlier = this.later = this;
  }
}

/**
 * The trails of all units of work, within one bound on memory. Nothing says when a unit has ended,
 * so a new one takes over the trail that has been idle longest.
 */
export class Trails {
  private bytes = 0;
  /** A context carries its lease under this name: a WeakMap costs as much as holding two records. */
  private readonly leaseName = Symbol('lease');
  private readonly byName = new Map<string, Lease>();
  /** Joins the two ends of the list. */
  private readonly ends: LinkedTrail;

  constructor(private readonly bounds: Bounds) {
    this.ends = new LinkedTrail(bounds);
  }

  add(key: Key, record: Uint8Array): void {
    const { ends } = this;
    const trail = this.find(key) ?? this.lease(key);
    if (trail !== ends.earlier) {
      trail.unlink();
      trail.earlier = ends.earlier;
      trail.later = ends;
      trail.earlier.later = ends.earlier = trail;
    }
    const before = trail.capacity;
    trail.push(record);
    this.bytes += trail.capacity - before;
    while (this.bytes > this.bounds.maxBytes && ends.later !== trail) this.retire(ends.later);
  }

  /** Empties one trail. */
  take(key: Key): Entry[] {
    const trail = this.find(key);
    return trail === undefined ? [] : this.retire(trail).entries();
  }

  /** Empties all trails, and gives their records in the order of time. */
  takeAll(): Entry[] {
    const entries = this.clear().flatMap((trail) => trail.entries());
    return entries.sort((a, b) => a.time - b.time);
  }

  /** Gives up all trails, and returns them. */
  clear(): Trail[] {
    const trails: Trail[] = [];
    while (this.ends.later !== this.ends) trails.push(this.retire(this.ends.later));
    return trails;
  }

  private find(key: Key): LinkedTrail | undefined {
    return (typeof key === 'string' ? this.byName.get(key) : (key as LeaseHolder)[this.leaseName])
      ?.trail;
  }

  private lease(key: Key): LinkedTrail {
    const idlest = this.ends.later;
    const isFull = idlest !== this.ends && this.bytes + idlest.footprint > this.bounds.maxBytes;
    const trail = isFull ? this.retire(idlest) : new LinkedTrail(this.bounds);
    trail.clear();
    trail.lease = { trail, name: typeof key === 'string' ? key : undefined };
    if (typeof key === 'string') this.byName.set(key, trail.lease);
    else (key as LeaseHolder)[this.leaseName] = trail.lease;
    this.bytes += trail.footprint;
    return trail;
  }

  private retire(trail: LinkedTrail): LinkedTrail {
    const { lease } = trail;
    this.bytes -= trail.footprint;
    trail.unlink();
    if (lease !== undefined) lease.trail = undefined;
    if (lease?.name !== undefined) this.byName.delete(lease.name);
    return trail;
  }
}
