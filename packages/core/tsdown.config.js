import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { defineConfig } from 'tsdown';
import { library } from '../../tsdown.base.js';

const MAIN_ENTRY = join(import.meta.dirname, 'src', 'index.ts');

/** Whether importing `@log/core` itself needs the module. */
function isInMainEntry(id, graph) {
  const seen = new Set([id]);
  for (const module of seen) {
    for (const importer of graph.getModuleInfo(module)?.importers ?? []) seen.add(importer);
  }
  return id !== MAIN_ENTRY && seen.has(MAIN_ENTRY);
}

// An import takes longer with each file and each byte. So all that the main entry point needs is
// in one file, with nothing else, and the comments stay in the declarations only.
const shared = {
  name: (id, graph) => (isInMainEntry(id, graph) ? 'shared' : null),
  test: /(?<!\.d)\.ts$/,
};

const WEB_ENTRIES = {
  index: 'src/web/index.ts',
  extend: 'src/extend/index.ts',
  http: 'src/web/http.ts',
  testing: 'src/web/testing.ts',
};

// Jest with jsdom asks for the conditions `browser` and `import`, and must get Node.js. A bundler
// that was given conditions of its own asks for the same. Both get these files, and only the
// bundler follows the `browser` field of package.json from there to the build for the web.
const byBrowserField = {
  name: 'by-browser-field',
  generateBundle({ format }) {
    if (format !== 'es') return;
    for (const name of Object.keys(WEB_ENTRIES)) {
      const source = `export * from '../${name}.mjs';\n`;
      this.emitFile({ type: 'asset', fileName: `by-browser-field/${name}.mjs`, source });
    }
  },
};

const forNode = library(
  {
    index: 'src/index.ts',
    extend: 'src/extend/index.ts',
    http: 'src/http/index.ts',
    testing: 'src/testing/index.ts',
    internal: 'src/internal.ts',
  },
  {
    plugins: [byBrowserField],
    outputOptions: (options, _format, { cjsDts }) =>
      cjsDts
        ? options
        : { ...options, codeSplitting: { groups: [shared] }, comments: { jsdoc: false } },
  },
);

/** Takes `web.ts` or `edge.ts` wherever the source imports the `node.ts` beside it. */
const inPlaceOfNode = (runtime) => ({
  name: 'in-place-of-node',
  resolveId(source, importer) {
    const replacement = source === './node.js' && join(dirname(importer), `${runtime}.ts`);
    return replacement && existsSync(replacement) ? replacement : null;
  },
});

// A file for a file, so that an application's bundler can leave out what it does not use.
const forRuntime = (runtime) =>
  defineConfig({
    entry: WEB_ENTRIES,
    outDir: `dist/${runtime}`,
    unbundle: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    fixedExtension: true,
    dts: false,
    logLevel: 'warn',
    treeshake: { moduleSideEffects: false },
    // An inlined constant leaves a bare import behind, of which esbuild warns.
    inputOptions: { optimization: { inlineConst: false } },
    plugins: [inPlaceOfNode(runtime)],
    outputOptions: { comments: { jsdoc: false } },
  });

export default [forNode, forRuntime('web'), forRuntime('edge')];
