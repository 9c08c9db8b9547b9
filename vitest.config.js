import { defineConfig } from 'vitest/config';

// The caller's own settings must not reach the tests, or the programs that they start.
for (const name of Object.keys(process.env)) {
  if (/^(?:LOG_|OTEL_|NO_COLOR$|FORCE_COLOR$)/.test(name)) delete process.env[name];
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
