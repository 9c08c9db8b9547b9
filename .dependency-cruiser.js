// The layers of each package, checked by `npm run lint`. Type-only imports count too.

/** The folders of each `src`, lowest first. A folder may import only from those before it. */
const LAYERS = {
  core: `platform cache strings redaction errors thread options levels time values record formats
    sinks logger node root aids http testing extend web`,
  lock: 'system liveness',
  rotate: 'util options log-files journal shared-log archives sink fixed-length',
  config: 'errors tree process files schema plan sinks control',
  cli: 'terminal parsing selecting reading arguments summary printing control bundle sending commands',
  unplugin: 'options source trace rewrite',
  nestjs: 'nest-logger messages http module',
  otel: 'model otlp',
  syslog: 'format transport',
};

/** Sinks and adapters are built as an outsider would build them. */
const PUBLIC_ONLY = '^(?:packages/(?:syslog|postgres|otel|express|nestjs)|libs/express-routing)/';

/** The one file that imports the source of other packages, to have their rules built in. */
const PEER_RULES = '^packages/config/src/schema/peer-rules\\.ts$';

function layerRules([name, list]) {
  const folders = list.split(/\s+/);
  return folders.map((folder, index) => ({
    name: `layers-of-${name}`,
    comment: `${folder}/ may import only from the folders before it in .dependency-cruiser.js.`,
    severity: 'error',
    from: { path: `^packages/${name}/src/${folder}/` },
    to: {
      path: `^packages/${name}/src/[^/]+/`,
      pathNot: `^packages/${name}/src/(?:${folders.slice(0, index + 1).join('|')})/`,
    },
  }));
}

export default {
  forbidden: [
    { name: 'no-circles', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'no-unresolved-imports',
      severity: 'error',
      from: {},
      to: { couldNotResolve: true },
    },
    ...Object.entries(LAYERS).flatMap(layerRules),
    {
      name: 'public-entry-points-only',
      severity: 'error',
      from: { path: PUBLIC_ONLY },
      to: { path: '^packages/[^/]+/dist/internal' },
    },
    {
      name: 'no-source-of-a-sibling',
      severity: 'error',
      from: { path: '^packages/([^/]+)/', pathNot: PEER_RULES },
      to: { path: '^packages/[^/]+/src/', pathNot: '^packages/$1/' },
    },
    {
      name: 'only-the-options-of-a-peer',
      severity: 'error',
      from: { path: PEER_RULES },
      to: { pathNot: 'options\\.ts$' },
    },
    {
      name: 'core-has-no-dependencies',
      severity: 'error',
      from: { path: '^packages/core/' },
      to: { pathNot: '^packages/core/src/', dependencyTypesNot: ['core'] },
    },
    ...[
      { path: '^packages/core/src/platform/(?:node|web|edge)' },
      { dependencyTypes: ['core'] },
    ].map((to) => ({
      name: 'node-behind-the-platform',
      comment: 'Portable code reaches Node.js only through platform/platform.ts.',
      severity: 'error',
      from: {
        path: '^packages/core/src/[^/]+/',
        pathNot: '^packages/core/src/(?:platform|node|root|aids|http|testing)/',
      },
      to,
    })),
  ],
  options: {
    tsPreCompilationDeps: true,
    exclude: '\\.test\\.ts$',
    doNotFollow: 'node_modules|/dist/',
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['node', 'import', 'types'],
    },
  },
};
