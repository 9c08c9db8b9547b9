import { existsSync } from 'node:fs';
import { join } from 'node:path';

declare const __non_webpack_require__: (name: string) => unknown;

/**
 * Does nothing. It names koffi's binaries in the forms that Next.js looks for when it chooses the
 * files of its standalone output, and that no bundler tries to resolve. The tracers do not follow
 * loops, so each name is spelt out.
 */
export function nameKoffiForFileTracing(): void {
  // Always true, but a minifier cannot know that, and so keeps what follows.
  if (process.pid !== -1) return;
  try {
    // Turbopack copies the folders that a module reads: from @log/lock/dist, under npm and pnpm.
    existsSync(join(__dirname, '../../../@koromix'));
    existsSync(join(__dirname, '../../../../../node_modules/@koromix'));

    // webpack turns these into plain calls of `require`. Both sides of the condition are traced.
    const scope = process.ppid ? '@koromix' : '.pnpm/node_modules/@koromix';
    __non_webpack_require__(scope + '/koffi-darwin-arm64');
    __non_webpack_require__(scope + '/koffi-darwin-x64');
    __non_webpack_require__(scope + '/koffi-linux-arm64');
    __non_webpack_require__(scope + '/koffi-linux-arm64/linux_arm64/koffi.node');
    __non_webpack_require__(scope + '/koffi-linux-arm64/musl_arm64/koffi.node');
    __non_webpack_require__(scope + '/koffi-linux-x64');
    __non_webpack_require__(scope + '/koffi-linux-x64/linux_x64/koffi.node');
    __non_webpack_require__(scope + '/koffi-linux-x64/musl_x64/koffi.node');
    __non_webpack_require__(scope + '/koffi-win32-arm64');
    __non_webpack_require__(scope + '/koffi-win32-x64');
  } catch {
    // A tracer takes a `require` inside `try` as optional.
  }
}
