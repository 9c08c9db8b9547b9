import { lineage } from '../levels/level-spec.js';
import { AttachedSink, type Completion } from '../sinks/attached-sink.js';
import { Pending } from '../sinks/deadline.js';
import type { TreeServices } from '../sinks/protocol.js';
import type { SinkInput } from '../sinks/sink.js';

export interface Route {
  readonly sinks?: readonly SinkInput[] | undefined;
  readonly additive?: boolean | undefined;
}

/** Where `addSink` put a sink: on a category, or on one child logger. */
export type Place = string | object;

/** The sinks of one tree, and which categories reach them. */
export class Router {
  private routes: ReadonlyMap<string, Route> = new Map();
  private configured = new Map<SinkInput, AttachedSink>();
  private readonly added = new Map<AttachedSink, Place>();
  private readonly releases = new Pending();
  private defaultSink: SinkInput | undefined;

  constructor(
    private readonly tree: TreeServices,
    private readonly createDefaultSink: () => SinkInput,
  ) {}

  /** Replaces the configured sinks, and closes those that it drops. Added sinks stay. */
  configure(routes: ReadonlyMap<string, Route>, sinks: readonly SinkInput[]): void {
    const previous = this.configured;
    const rootSinks = routes.get('')?.sinks ?? [(this.defaultSink ??= this.createDefaultSink())];
    this.routes = new Map(routes).set('', { sinks: rootSinks });
    this.configured = new Map();
    for (const sink of new Set([...rootSinks, ...sinks])) {
      this.configured.set(sink, previous.get(sink) ?? new AttachedSink(sink, this.tree));
    }
    for (const attached of this.all()) attached.refresh();
    for (const [sink, attached] of previous)
      if (!this.configured.has(sink)) void this.release(attached);
  }

  add(sink: SinkInput, place: Place): AttachedSink {
    const attached = new AttachedSink(sink, this.tree);
    this.added.set(attached, place);
    return attached;
  }

  remove(attached: AttachedSink): Completion {
    return this.added.delete(attached) ? this.release(attached) : undefined;
  }

  /** The sinks that the records of a category reach, each once. */
  sinksOf(category: string): AttachedSink[] {
    const list: AttachedSink[] = [];
    for (const name of lineage(category).reverse()) {
      const { sinks = [], additive } = this.routes.get(name) ?? {};
      list.unshift(
        ...sinks.flatMap((sink) => this.configured.get(sink) ?? []),
        ...this.addedTo(name),
      );
      if (additive === false) break;
    }
    return distinct(list);
  }

  addedTo(place: Place): AttachedSink[] {
    return [...this.added].filter((pair) => pair[1] === place).map(([attached]) => attached);
  }

  /** Every category that has sinks or rules of routing. */
  categories(): string[] {
    const places = [...this.added.values()].filter((place) => typeof place === 'string');
    return [...new Set([...this.routes.keys(), ...places])];
  }

  /** The sinks that any record can reach, each once. */
  inUse(): AttachedSink[] {
    const routed = this.categories().flatMap((category) => this.sinksOf(category));
    return distinct([...routed, ...this.added.keys()]);
  }

  async flush(): Promise<void> {
    const flushes = this.all().flatMap((attached) => attached.flush() ?? []);
    await Promise.all([...flushes, this.releases.settled() ?? Promise.resolve()]);
  }

  async close(): Promise<void> {
    const list = this.all();
    this.configured = new Map();
    this.added.clear();
    for (const attached of list) void this.release(attached);
    await this.releases.settled();
  }

  private all(): AttachedSink[] {
    return [...this.configured.values(), ...this.added.keys()];
  }

  private release(attached: AttachedSink): Completion {
    this.releases.begin();
    const end = (): undefined => void this.releases.end();
    return attached.release()?.then(end) ?? end();
  }
}

export function distinct(list: readonly AttachedSink[]): AttachedSink[] {
  const seen = new Set<SinkInput>();
  return list.filter(({ input }) => !seen.has(input) && seen.add(input));
}
