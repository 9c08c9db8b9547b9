import { dirname } from 'node:path';
import { errorMessage, maskCredentials } from '@log/core/extend';
import { recipientsOf, type BundleOptions } from '../bundle/options.js';
import type { Bundle } from '../bundle/pack.js';
import { openOnDesktop } from './desktop.js';
import { upload } from './upload.js';

/**
 * The bundle was written, but at least one way of sending it failed. The file is kept. The message
 * lists every failure, and `cause` is the first one.
 *
 * @example
 * ```ts
 * import { bundle, SendError } from '@log/cli';
 *
 * try {
 *   await bundle('logs', { upload: 'https://support.example.com/in/case-42.zip' });
 * } catch (error) {
 *   if (!(error instanceof SendError)) throw error;
 *   console.error(`please send ${error.bundle.path} by hand`);
 * }
 * ```
 */
export class SendError extends Error {
  override readonly name = 'SendError';

  constructor(
    /** The bundle that could not be sent. */
    readonly bundle: Bundle,
    failures: readonly string[],
    options?: ErrorOptions,
  ) {
    super([...failures, `the bundle is kept at ${bundle.path}`].join('\n'), options);
  }
}

interface Delivery {
  /** Completes the error message "could not …". */
  readonly task: string;
  /** Sends the bundle, and returns a confirmation for the user. */
  run(): Promise<string>;
}

/**
 * Runs every delivery that the options ask for, even if one fails. Throws a SendError at the end.
 */
export async function send(
  bundle: Bundle,
  options: BundleOptions,
  onDone?: (confirmation: string) => void,
): Promise<void> {
  const failures: string[] = [];
  let cause: unknown;
  for (const delivery of deliveriesOf(bundle, options)) {
    try {
      const confirmation = await delivery.run();
      onDone?.(confirmation);
    } catch (error) {
      failures.push(`could not ${delivery.task}: ${maskCredentials(errorMessage(error))}`);
      cause ??= error;
    }
  }
  if (failures.length > 0) throw new SendError(bundle, failures, { cause });
}

function* deliveriesOf(bundle: Bundle, options: BundleOptions): Generator<Delivery> {
  // A URL may hold a secret anywhere, so only its host is ever shown.
  if (options.upload !== undefined) {
    const url = new URL(options.upload);
    yield {
      task: `upload it to ${url.host}`,
      run: () => upload(bundle, url, options).then(() => `Uploaded to ${url.host}.`),
    };
  }
  if (options.smtp !== undefined) {
    const url = new URL(options.smtp);
    yield {
      task: `mail it through ${url.host}`,
      async run() {
        await (await import('./mail.js')).mail(bundle, url, options);
        return `Mailed to ${recipientsOf(options).join(', ')}.`;
      },
    };
  }
  if (options.draft === true) {
    yield {
      task: 'open a draft',
      async run() {
        const draft = await (await import('./mail.js')).writeDraft(bundle, options);
        await openOnDesktop(draft);
        return `Opened the draft ${draft}; it has not been sent.`;
      },
    };
  }
  if (options.reveal === true) {
    const folder = dirname(bundle.path);
    yield {
      task: 'open its folder',
      run: () => openOnDesktop(folder).then(() => `Opened ${folder}.`),
    };
  }
}
