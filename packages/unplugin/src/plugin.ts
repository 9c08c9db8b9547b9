import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import type * as Unplugin from 'unplugin';
import { Settings, type Options } from './options/options.js';
import type { Host } from './rewrite/transform.js';

type Context = Unplugin.UnpluginBuildContext & Unplugin.UnpluginContext;

const SCRIPT = /\.[cm]?[jt]sx?$/;

/**
 * Creates the plugin for all bundlers, and throws for an invalid option. `unplugin` and the parser
 * are ESM-only, which Jest cannot `require`, so each is loaded when it is first needed.
 */
export function createPlugin(options: Options): Unplugin.UnpluginInstance<undefined, false> {
  const settings = new Settings(options);
  const { createUnplugin } = createRequire(import.meta.url)('unplugin') as typeof Unplugin;

  return createUnplugin<undefined, false>((_, { framework }) => ({
    // webpack caches a loader's output by this name, so the name must change with the options.
    name: framework === 'webpack' ? `@log/unplugin:${fingerprint(options)}` : '@log/unplugin',
    enforce: 'pre',
    transformInclude(id) {
      const file = withoutQuery(id);
      return !id.startsWith('\0') && SCRIPT.test(file) && settings.covers(file);
    },
    transform: {
      // Rollup has no `enforce`.
      ...{ order: 'pre' },
      async handler(code, id) {
        const { transform } = await import('./rewrite/transform.js');
        return transform(code, withoutQuery(id), settings, hostOf(this));
      },
    },
    esbuild: {
      onLoadFilter: SCRIPT,
      loader: 'default',
      config({ absWorkingDir }) {
        settings.bundlerRoot = absWorkingDir ?? process.cwd();
      },
    },
    vite: {
      configResolved({ root }) {
        settings.bundlerRoot = root;
      },
    },
    webpack({ context }) {
      settings.bundlerRoot = context;
    },
  }));
}

function hostOf(context: Context & { getCombinedSourcemap?: () => unknown }): Host {
  const native = context.getNativeBuildContext?.();
  return {
    earlierMap: (): unknown =>
      native?.framework === 'webpack' ? native.inputSourceMap : context.getCombinedSourcemap?.(),
    followsLinkedMaps: native?.framework === 'esbuild',
    warn: (message) => context.warn(message),
    watch: (file) => context.addWatchFile(file),
  };
}

function withoutQuery(id: string): string {
  return id.replace(/\?[^/]*$/, '');
}

function fingerprint(options: Options): string {
  return createHash('sha256').update(JSON.stringify(options)).digest('hex').slice(0, 8);
}
