import { sizeText } from './quantities.js';

const INITIAL_DELAY_MS = 1000;
const EVERY_MS = { terminal: 100, elsewhere: 5000 };

interface OutputStream {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

/** Shows progress once the work has taken a second. On a terminal it rewrites a single line. */
export class Progress {
  private due = performance.now() + INITIAL_DELAY_MS;
  private isShown = false;

  constructor(private readonly stream: OutputStream = process.stderr) {}

  show(step: string, done: number, total: number): void {
    const time = performance.now();
    if (time < this.due) return;
    const { stream } = this;
    const share =
      done <= total && total > 0
        ? ` of ${sizeText(total)} (${Math.floor((done / total) * 100)}%)`
        : '';
    const text = `${step}: ${sizeText(done)}${share}`;
    this.isShown = stream.isTTY === true;
    this.due = time + (this.isShown ? EVERY_MS.terminal : EVERY_MS.elsewhere);
    stream.write(this.isShown ? `\r${text}\x1b[K` : `${text}\n`);
  }

  /** Call it before anything else is printed. */
  clear(): void {
    if (this.isShown) this.stream.write('\r\x1b[K');
    this.isShown = false;
  }
}
