import { timers } from '@log/core/internal';
import type { TemporaryChange } from './protocol.js';

/** Live settings by name, which the program may change too. */
export interface Settings<Value> {
  /** A copy, in which a setting that has not changed is the very same value. */
  read(): Map<string, Value>;
  write(settings: Map<string, Value>): void;
}

export interface Change {
  /** The name of the setting. */
  readonly name: string;
  /** If it throws, nothing is noted. */
  readonly apply: () => void;
  /** Whether it leaves nothing of an earlier change to the setting of this name. */
  readonly replaces: (name: string) => boolean;
  readonly temporary: TemporaryChange | undefined;
  readonly onEnd: () => void;
}

type Step = Pick<Change, 'apply'> & Partial<Change> & { timer?: NodeJS.Timeout };

/**
 * Lets changes end in any order. When one ends, the settings become what they would be had it
 * never been made: the others are made again, from the state before the first.
 */
export class ChangeHistory<Value> {
  private steps: Step[] = [];
  private start = new Map<string, Value>();
  private lastSeen = new Map<string, Value>();

  constructor(private readonly settings: Settings<Value>) {}

  get temporary(): TemporaryChange[] {
    return this.steps.flatMap((step) => step.temporary ?? []);
  }

  change(change: Change): void {
    const { temporary, replaces } = change;
    this.recordProgramChanges();
    change.apply();
    const step: Step = { ...change };
    if (temporary !== undefined) {
      const end = (): void => {
        this.undo(step);
        change.onEnd();
      };
      step.timer = timers.setTimeout(end, Math.max(temporary.until - Date.now(), 0)).unref();
    }
    const isReplaced = ({ name }: Step): boolean =>
      !temporary && name !== undefined && replaces(name);
    for (const { timer } of this.steps.filter(isReplaced)) timers.clearTimeout(timer);
    this.commit([...this.steps.filter((earlier) => !isReplaced(earlier)), step]);
  }

  private undo(ended: Step): void {
    this.recordProgramChanges();
    const others = this.steps.filter((step) => step !== ended);
    this.settings.write(new Map(this.start));
    for (const { apply } of others) {
      try {
        apply();
      } catch {
        // It names a custom level that the configuration no longer has.
      }
    }
    this.commit(others);
  }

  private commit(steps: Step[]): void {
    this.steps = steps.some((step) => step.temporary) ? steps : [];
    this.lastSeen = this.settings.read();
  }

  private recordProgramChanges(): void {
    const now = this.settings.read();
    if (this.steps.length === 0) return void (this.start = now);
    const names = new Set([...this.lastSeen.keys(), ...now.keys()]);
    const changed = [...names].filter((name) => now.get(name) !== this.lastSeen.get(name));
    const apply = (): void => {
      const kept = [...this.settings.read()].filter(([name]) => !changed.includes(name));
      this.settings.write(
        new Map([...kept, ...[...now].filter(([name]) => changed.includes(name))]),
      );
    };
    if (changed.length > 0) this.steps.push({ apply });
    this.lastSeen = now;
  }
}
