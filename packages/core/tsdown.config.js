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

const forNode = library(
  {
    index: 'src/index.ts',
    extend: 'src/extend/index.ts',
    http: 'src/http/index.ts',
    testing: 'src/testing/index.ts',
    internal: 'src/internal.ts',
  },
  {
    outputOptions: (options, _format, { cjsDts }) =>
      cjsDts
        ? options
        : { ...options, codeSplitting: { groups: [shared] }, comments: { jsdoc: false } },
  },
);

/** Takes `web.ts` wherever the source imports the `node.ts` beside it. */
const webInPlaceOfNode = {
  name: 'web-in-place-of-node',
  resolveId(source, importer) {
    const replacement = source === './node.js' && join(dirname(importer), 'web.ts');
    return replacement && existsSync(replacement) ? replacement : null;
  },
};

// A file for a file, so that an application's bundler can leave out what it does not use.
const forWeb = defineConfig({
  entry: {
    index: 'src/web/index.ts',
    extend: 'src/extend/index.ts',
    http: 'src/web/http.ts',
    testing: 'src/web/testing.ts',
  },
  outDir: 'dist/web',
  unbundle: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  fixedExtension: true,
  dts: false,
  logLevel: 'warn',
  treeshake: { moduleSideEffects: false },
  plugins: [webInPlaceOfNode],
  outputOptions: { comments: { jsdoc: false } },
});

export default [forNode, forWeb];
