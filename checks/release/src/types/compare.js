import ts from 'typescript';
import { Comparison, OUTPUT } from './comparison.js';
import { loadDeclarations } from './program.js';
import { GLOBAL } from './report.js';
import { exportsOf, globalBlocksOf } from './symbols.js';

const { Namespace, Type, Value } = ts.SymbolFlags;

/**
 * By entry point, a line for each way in which the build breaks code that was written for `reports`.
 * `extensible` names the types that users never make, and that may therefore gain members.
 */
export function compareTypes(reports, entries, { format = 'import', extensible = [] } = {}) {
  const { program, checker, builtFile, reportFile } = loadDeclarations(entries, format, reports);
  const found = new Map(Object.keys(reports).map((specifier) => [specifier, []]));
  const pairs = [];

  function pairUp(released, find, prefix, problems) {
    for (const [name, old] of exportsOf(checker, released)) {
      const [now, path] = [find(name), prefix + name];
      if (name === GLOBAL) continue;
      if (!now?.declarations) problems.push(`${path}: removed`);
      else if (old.flags & Type && !(now.flags & Type)) problems.push(`${path}: no longer a type`);
      else if (old.flags & Value && !(now.flags & Value)) problems.push(`${path}: not a value now`);
      else pairs.push({ old, now, path, problems });
      if (now && old.flags & Namespace) {
        pairUp(old, (inner) => exportsOf(checker, now).get(inner), `${path}.`, problems);
      }
    }
  }

  for (const [specifier, problems] of found) {
    const [report, built] = [reportFile(specifier), builtFile(specifier)];
    if (!built) {
      problems.push('removed, or without declarations');
      continue;
    }
    // A name that does not resolve would be `any`, and hide changes.
    for (const { messageText } of program.getSemanticDiagnostics(report)) {
      problems.push(ts.flattenDiagnosticMessageText(messageText, ' '));
    }
    const released = checker.getSymbolAtLocation(report);
    const exported = exportsOf(checker, checker.getSymbolAtLocation(built));
    pairUp(released, (name) => exported.get(name), '', problems);

    const globals = exportsOf(checker, released).get(GLOBAL);
    const isAugmented = globalBlocksOf(checker, built).length > 0;
    const findGlobal = (name) =>
      isAugmented ? checker.resolveName(name, undefined, Namespace | Type | Value) : undefined;
    if (globals) pairUp(globals, findGlobal, `${GLOBAL}.`, problems);
  }

  // Values go first, because they show whether a type is an input, an output or both.
  const comparison = new Comparison(checker, extensible);
  for (const { old, now, path, problems } of pairs.filter(({ old }) => old.flags & Value)) {
    const types = [old, now].map((symbol) => checker.getTypeOfSymbol(symbol));
    problems.push(...comparison.types(...types, OUTPUT, path));
  }
  for (const { old, now, path, problems } of pairs.filter(({ old }) => old.flags & Type)) {
    const directions = path.startsWith(GLOBAL) ? [OUTPUT] : comparison.directionsOf(old);
    problems.push(...comparison.declaredTypes(old, now, directions, path));
  }
  return Object.fromEntries(
    [...found].map(([specifier, lines]) => [specifier, [...new Set(lines)]]),
  );
}
