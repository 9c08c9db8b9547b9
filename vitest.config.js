import { realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { defineConfig } from 'vitest/config';

// The caller's own settings must not reach the tests, or the programs that they start.
for (const name of Object.keys(process.env)) {
  if (/^(?:LOG_|OTEL_|NO_COLOR$|FORCE_COLOR$)/.test(name)) delete process.env[name];
}

// A socket's path must stay under 104 bytes. macOS's temporary folder takes half of that, and lies
// behind a link.
if (process.platform !== 'win32') {
  const folder = realpathSync(tmpdir());
  process.env.TMPDIR = Buffer.byteLength(folder) <= 20 ? folder : realpathSync('/tmp');
}

const tests = (ending) => [`{packages,libs,apps,checks}/*/{src,test}/**/*${ending}`];

export default defineConfig({
  test: {
    projects: [
      // Needs nothing but Node.js.
      {
        extends: true,
        test: { name: 'node', include: tests('.test.ts'), exclude: tests('.system.test.ts') },
      },
      // Needs the programs that .ci/run installs.
      { extends: true, test: { name: 'system', include: tests('.system.test.ts') } },
    ],
    // Many tests start real processes. The timeout only ends a hang: no test measures speed.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: '100%',
    // Built siblings load as they do for a user, once and untransformed.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
