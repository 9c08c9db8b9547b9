const MINUTE = 60_000;

/** Turns epoch time into the local time of a named zone, or of the host. */
export class TimeZone {
  private readonly format: Intl.DateTimeFormat | undefined;
  private minute = Number.NaN;
  private offset = 0;

  constructor(name?: string) {
    this.format =
      name === undefined
        ? undefined
        : new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  }

  /** Minutes east of UTC. Asking `Intl` is slow, and offsets change only on whole minutes. */
  offsetAt(time: number): number {
    const minute = Math.floor(time / MINUTE);
    if (minute !== this.minute) {
      this.offset = this.lookUp(time);
      this.minute = minute;
    }
    return this.offset;
  }

  /** `2026-03-29T14:05:09.123`, in local time. */
  localTime(time: number): string {
    return new Date(time + this.offsetAt(time) * MINUTE).toISOString().slice(0, -1);
  }

  /** `+02:00`, or `Z`. */
  offsetText(time: number): string {
    const offset = this.offsetAt(time);
    if (offset === 0) return 'Z';
    const clock = new Date(Math.abs(offset) * MINUTE).toISOString().slice(11, 16);
    return (offset < 0 ? '-' : '+') + clock;
  }

  private lookUp(time: number): number {
    if (this.format === undefined) return -new Date(time).getTimezoneOffset();
    const [, sign, hours = 0, minutes = 0] =
      /GMT([+-])(\d+):(\d+)/.exec(this.format.format(time)) ?? [];
    return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  }
}
