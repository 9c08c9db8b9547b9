import { spawn } from 'node:child_process';
import { errorCode } from '@log/core/extend';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };
/** An opener that fails exits at once. One that is still running after this time has succeeded. */
const OPENER_TIMEOUT_MS = 3000;

/** Opens a file or folder in its default program. `path` must be absolute. No shell is used. */
export function openOnDesktop(path: string): Promise<void> {
  const opener = OPENERS[process.platform] ?? 'xdg-open';
  return new Promise((resolve, reject) => {
    const child = spawn(opener, [path], { stdio: 'ignore', detached: true });
    const timer = setTimeout(resolve, OPENER_TIMEOUT_MS);
    const end = (cause?: string): void => {
      clearTimeout(timer);
      if (cause === undefined) resolve();
      else reject(new Error(`${opener} ${cause}; is there a desktop here?`));
    };
    child.unref();
    child.on('error', (error) =>
      end(errorCode(error) === 'ENOENT' ? 'is not installed' : error.message),
    );
    // Explorer's exit code does not show whether it succeeded.
    child.on('exit', (code) =>
      end(code === 0 || process.platform === 'win32' ? undefined : `ended with ${code}`),
    );
  });
}
