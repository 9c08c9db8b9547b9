import { timers } from '@log/core/internal';
import type { TemporaryChange } from './protocol.js';

/** Access to the live settings, by name. The program may also change them directly. */
export interface Settings<Value> {
  /**
   * Returns a copy. An unchanged setting must keep its identity, as values are compared with `===`.
   */
  read(): Map<string, Value>;
  write(settings: Map<string, Value>): void;
}

export interface Change {
  /** The name of the setting. */
  readonly name: string;
  /** Makes the change. If it throws, the change is not recorded. */
  readonly apply: () => void;
  /** Whether this change fully overrides an earlier change to the named setting. */
  readonly replaces: (name: string) => boolean;
  readonly temporary: TemporaryChange | undefined;
  readonly onEnd: () => void;
}

type Step = Pick<Change, 'apply'> & Partial<Change> & { timer?: NodeJS.Timeout };

/**
 * Lets temporary changes expire in any order. When one expires, the history restores the settings
 * from before the first change, and replays all the other changes.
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
        // The change names a custom level that the configuration no longer has.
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
