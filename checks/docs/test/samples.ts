import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../../../scripts/workspace.js';
import { findPages, readNodes } from './pages.js';

/** Those of a new, strict project that may use NestJS. */
const { options: OPTIONS } = ts.convertCompilerOptionsFromJson(
  {
    strict: true,
    target: 'es2023',
    lib: ['es2023', 'esnext.disposable'],
    module: 'nodenext',
    types: ['node'],
    typeRoots: ['node_modules/@types'],
    experimentalDecorators: true,
    skipLibCheck: true,
  },
  ROOT,
);

/** A sample may import a package of ours, or anything that a folder of the workspace depends on. */
const WORKSPACE = ['packages', 'apps', 'checks'].flatMap((parent) =>
  readdirSync(join(ROOT, parent))
    .map((name) => join(ROOT, parent, name))
    .filter((folder) => existsSync(join(folder, 'package.json'))),
);

/** The type errors in the `ts` blocks under `root`, as `page:line: message`, and their number. */
export function checkSamples(root) {
  // The blocks of the API reference are signatures, and examples that are checked in the source.
  const pages = findPages(root).filter((page) => dirname(page) !== join(root, 'docs/api'));
  return typeCheck(root, pages.flatMap(readSamples));
}

/** `page` is the file that holds a block, and `line` the line of its opening fence. */
export function typeCheck(root, blocks) {
  const samples = new Map(
    blocks.map((sample) => [`${sample.page}.${sample.line}.mts`.replaceAll('\\', '/'), sample]),
  );
  const program = ts.createProgram([...samples.keys()], OPTIONS, createHost(samples));
  const errors = [...samples].flatMap(([name, { page, line, code }]) => {
    const file = program.getSourceFile(name);
    const found = [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ];
    return found.map(({ start, messageText }) => {
      const offset = start < code.length ? file.getLineAndCharacterOfPosition(start).line + 1 : 0;
      const message = ts.flattenDiagnosticMessageText(messageText, '\n');
      return `${relative(root, page)}:${line + offset}: ${message}`;
    });
  });
  return { count: samples.size, errors };
}

/**
 * Each block is a module of its own. The names that it takes for granted stand in comments just
 * above it: `<!-- declare const orderId: string; -->` or `<!-- import { log } from '@log/core'; -->`.
 */
function readSamples(page) {
  return readNodes(page)
    .filter(({ node }) => node.type === 'code' && /^(ts|typescript)$/.test(node.lang))
    .map(({ node, line, before }) => {
      const comments = before.slice(before.findLastIndex(({ type }) => type !== 'html') + 1);
      const given = comments.flatMap(({ value }) =>
        Array.from(value.matchAll(/<!--\s*((?:declare|import)\s[^]*?)-->/g), (match) => match[1]),
      );
      return { page, line, code: node.value, given };
    });
}

function createHost(samples) {
  const host = ts.createCompilerHost(OPTIONS);
  const cache = ts.createModuleResolutionCache(ROOT, (name) => name, OPTIONS);
  const resolve = (name, importer, mode) =>
    ts.resolveModuleName(name, importer, OPTIONS, host, cache, undefined, mode);

  function resolveForSample(name, sample, mode) {
    const folders = name.startsWith('.') ? [dirname(sample)] : [dirname(sample), ...WORKSPACE];
    const results = folders.map((folder) => resolve(name, join(folder, 'sample.mts'), mode));
    const hasTypes = ({ resolvedModule }) => resolvedModule?.extension.endsWith('ts');
    return results.find(hasTypes) ?? results[0];
  }

  return {
    ...host,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getSourceFile(name, settings) {
      const sample = samples.get(name);
      if (!sample) return host.getSourceFile(name, settings);
      return ts.createSourceFile(name, [sample.code, ...sample.given].join('\n;'), settings);
    },
    resolveModuleNameLiterals: (literals, importer, _, options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, options);
        return (samples.has(importer) ? resolveForSample : resolve)(literal.text, importer, mode);
      }),
  };
}
