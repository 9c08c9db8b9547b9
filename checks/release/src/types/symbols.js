import ts from 'typescript';
import { isDependency } from './program.js';

/** Whether one of our packages or reports declares it. */
export function isOwn(symbol) {
  return symbol?.declarations?.some((node) => !isDependency(node.getSourceFile().fileName));
}

export function resolveAlias(checker, symbol) {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** What a module or namespace exports, by name. `export =` counts as the default. */
export function exportsOf(checker, module) {
  const assigned = module.exports?.get('export=');
  if (assigned) return new Map([['default', resolveAlias(checker, assigned)]]);
  const exported = checker.getExportsOfModule(module);
  return new Map(exported.map((symbol) => [symbol.name, resolveAlias(checker, symbol)]));
}

/** The `declare global` blocks of a file, and of the files of its package that it imports. */
export function globalBlocksOf(checker, entryFile) {
  const files = new Set([entryFile]);
  for (const file of files) {
    for (const { moduleSpecifier } of file.statements) {
      if (!moduleSpecifier?.text.startsWith('.')) continue;
      const imported = checker.getSymbolAtLocation(moduleSpecifier)?.valueDeclaration;
      if (imported) files.add(imported);
    }
  }
  return [...files]
    .flatMap((file) => file.statements)
    .filter((node) => ts.isModuleDeclaration(node) && node.flags & ts.NodeFlags.GlobalAugmentation);
}

export function hasModifier(declaration, flags) {
  return declaration !== undefined && (ts.getCombinedModifierFlags(declaration) & flags) !== 0;
}

export function isPrivate(declaration) {
  if (declaration?.name && ts.isPrivateIdentifier(declaration.name)) return true;
  return hasModifier(declaration, ts.ModifierFlags.Private);
}
