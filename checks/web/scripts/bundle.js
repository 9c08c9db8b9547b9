import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

export const FIXTURES = join(import.meta.dirname, '..', 'fixtures');

/** The export conditions that Wrangler, Cloudflare's bundler, sets. */
export const WORKERD = ['workerd', 'worker', 'browser'];

/** One fixture as Vite builds it for production. By default, that is for a browser. */
export async function bundle(fixture, conditions) {
  const { output } = await build({
    configFile: false,
    root: FIXTURES,
    logLevel: 'warn',
    resolve: conditions && { conditions },
    build: {
      write: false,
      rolldownOptions: { input: join(FIXTURES, fixture), preserveEntrySignatures: 'strict' },
    },
  });
  const [{ code, modules }] = output;
  return { code, modules, gzipped: gzipSync(code).length };
}
