import ts from 'typescript';

/**
 * Every function and class that the entry points export, as `{ name, hasExample }`. `entryPoints`
 * holds `{ specifier, file }`, and a name reads `@log/core: configure`.
 *
 * The members of a namespace do not count. The only one is `is`, whose rules mean nothing alone, and
 * are shown in the example of `checkOptions`.
 */
export function mainNames(entryPoints) {
  const files = entryPoints.map(({ file }) => file);
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: ['node'] });
  const checker = program.getTypeChecker();

  function isFunctionOrClass(symbol) {
    if (!(symbol.flags & ts.SymbolFlags.Value)) return false;
    const type = checker.getTypeOfSymbol(symbol);
    return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  }

  return entryPoints.flatMap(({ specifier, file }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    return checker.getExportsOfModule(module).flatMap((exported) => {
      const isAlias = exported.flags & ts.SymbolFlags.Alias;
      const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
      if (!isFunctionOrClass(symbol)) return [];
      const hasExample = symbol.getJsDocTags(checker).some(({ name }) => name === 'example');
      return { name: `${specifier}: ${exported.name}`, hasExample };
    });
  });
}
