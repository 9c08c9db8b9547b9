import { join } from 'node:path';
import ts from 'typescript';

const OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
  typeRoots: [join(import.meta.dirname, '../../../../node_modules/@types')],
  strict: true,
  noEmit: true,
};
const MODES = { import: ts.ModuleKind.ESNext, require: ts.ModuleKind.CommonJS };

/** Other people's declarations are large, and the same for every program. */
const parsedDependencies = new Map();

/**
 * One program of the built declarations of `entries`, as `format` (`import` or `require`) finds
 * them, and of the `reports`, which are texts by entry point. A report's imports lead to the other
 * reports, or else to the very files that the built package uses.
 */
export function loadDeclarations(entries, format, reports = {}) {
  const host = ts.createCompilerHost(OPTIONS);
  const resolve = (specifier, from, mode) =>
    ts.resolveModuleName(specifier, from, OPTIONS, host, undefined, undefined, mode);

  const [builtPaths, reportPaths, reportTexts] = [new Map(), new Map(), new Map()];
  for (const { specifier, folder } of entries) {
    const { resolvedModule } = resolve(specifier, join(folder, 'index.ts'), MODES[format]);
    if (resolvedModule) builtPaths.set(specifier, resolvedModule.resolvedFileName);
  }
  for (const [specifier, text] of Object.entries(reports)) {
    const folder = entries.find((entry) => entry.specifier === specifier)?.folder;
    const path = join(folder ?? import.meta.dirname, `${encodeURIComponent(specifier)}.d.mts`);
    reportPaths.set(specifier, path);
    reportTexts.set(path, text);
  }

  const { getSourceFile } = host;
  host.getSourceFile = (path, settings) => {
    if (reportTexts.has(path)) return ts.createSourceFile(path, reportTexts.get(path), settings);
    if (!isDependency(path)) return getSourceFile(path, settings);
    if (!parsedDependencies.has(path)) parsedDependencies.set(path, getSourceFile(path, settings));
    return parsedDependencies.get(path);
  };
  host.resolveModuleNameLiterals = (literals, from, _reference, _options, file) =>
    literals.map((literal) => {
      const { text } = literal;
      if (!reportTexts.has(from)) {
        return resolve(text, from, ts.getModeForUsageLocation(file, literal, OPTIONS));
      }
      if (!reportPaths.has(text)) return resolve(text, from, MODES[format]);
      return { resolvedModule: { resolvedFileName: reportPaths.get(text), extension: '.d.mts' } };
    });

  const program = ts.createProgram([...builtPaths.values(), ...reportTexts.keys()], OPTIONS, host);
  const fileIn = (paths) => (specifier) =>
    paths.has(specifier) ? program.getSourceFile(paths.get(specifier)) : undefined;
  const checker = program.getTypeChecker();
  return { program, checker, builtFile: fileIn(builtPaths), reportFile: fileIn(reportPaths) };
}

export function isDependency(path) {
  return path.includes('/node_modules/');
}
