import ts from 'typescript';
import { isDependency, loadDeclarations } from './program.js';
import { exportsOf, globalBlocksOf, isOwn, isPrivate, resolveAlias } from './symbols.js';

/** Stands for `global` in a report, whose own augmentation would merge with the build's. */
export const GLOBAL = '$global';

/**
 * A declaration file for each entry point: its exports and the types that they name, without
 * comments or private members.
 */
export function reportTypes(entries) {
  const { checker, builtFile } = loadDeclarations(entries, 'import');
  const homes = new Map();
  const modules = entries.map(({ specifier }) => {
    const file = builtFile(specifier);
    if (!file) throw new Error(`${specifier} has no declarations; is it built?`);
    const exported = exportsOf(checker, checker.getSymbolAtLocation(file));
    for (const [name, symbol] of exported) {
      if (!homes.has(symbol)) homes.set(symbol, { specifier, name });
    }
    return { specifier, exported, globals: globalBlocksOf(checker, file) };
  });
  return Object.fromEntries(
    modules.map((module) => [module.specifier, new Report(checker, homes, module).text()]),
  );
}

class Report {
  #checker;
  /** For each public symbol, the entry point whose report declares it, and its name there. */
  #homes;
  #module;
  #names = new Map();
  #imports = [];
  #toDeclare = [];

  constructor(checker, homes, module) {
    this.#checker = checker;
    this.#homes = homes;
    this.#module = module;
  }

  text() {
    const exported = [...this.#module.exported].sort(([a], [b]) => (a < b ? -1 : 1));
    const list = exported.map(([name, symbol]) => renaming(this.#nameOf(symbol), name));
    const statements = this.#module.globals.map(
      ({ body }) => `export declare namespace ${GLOBAL} ${this.#copy(body)}`,
    );
    // The list grows while it is read.
    for (const symbol of this.#toDeclare) {
      statements.push(...symbol.declarations.map((node) => this.#declare(node)));
    }
    const text = [...this.#imports.sort(), ...statements, `export { ${list} };`].join('\n');
    const file = ts.createSourceFile('report.d.ts', text, ts.ScriptTarget.Latest);
    return ts.createPrinter({ removeComments: true }).printFile(file);
  }

  #declare(node) {
    if (ts.isSourceFile(node)) throw new Error(`cannot report all of ${node.fileName} as a name`);
    const text = this.#copy(node).replace(/^(?:(?:export|default|declare)\s+)+/, '');
    if (ts.isVariableDeclaration(node)) return `declare const ${text};`;
    return /^(?:interface|type)\b/.test(text) ? text : `declare ${text}`;
  }

  /** The text of a node, with the names that things have in this report. */
  #copy(node) {
    if (ts.isClassElement(node) && !ts.isConstructorDeclaration(node) && isPrivate(node)) return '';
    if (ts.isImportTypeNode(node) && node.qualifier) {
      const symbol = this.#symbolAt(node.qualifier);
      const list = node.typeArguments?.map((argument) => this.#copy(argument));
      const name = isOwn(symbol) && this.#nameOf(symbol);
      if (name) return `${node.isTypeOf ? 'typeof ' : ''}${name}${list ? `<${list}>` : ''}`;
    }
    if (ts.isEntityName(node) || ts.isPropertyAccessExpression(node)) {
      const symbol = this.#symbolAt(node);
      if (isOwn(symbol) && symbol.declarations.some(isTopLevel)) return this.#nameOf(symbol);
      const alias = ts.isIdentifier(node) && this.#checker.getSymbolAtLocation(node);
      if (alias && alias.flags & ts.SymbolFlags.Alias) return this.#importDependency(alias);
    }
    const source = node.getSourceFile().text;
    let [text, position] = ['', node.getStart()];
    node.forEachChild((child) => {
      text += source.slice(position, child.getStart()) + this.#copy(child);
      position = child.end;
    });
    return text + source.slice(position, node.end);
  }

  #symbolAt(node) {
    const symbol = this.#checker.getSymbolAtLocation(node);
    return symbol && resolveAlias(this.#checker, symbol);
  }

  #nameOf(symbol) {
    if (this.#names.has(symbol)) return this.#names.get(symbol);
    const home = this.#homes.get(symbol);
    const declaredName = symbol.declarations[0].name?.text ?? 'unnamed';
    const name = this.#reserve(symbol, home && home.name !== 'default' ? home.name : declaredName);
    if (!home || home.specifier === this.#module.specifier) this.#toDeclare.push(symbol);
    else this.#imports.push(`import { ${renaming(home.name, name)} } from '${home.specifier}';`);
    return name;
  }

  #importDependency(alias) {
    const next = this.#checker.getImmediateAliasedSymbol(alias);
    const [node] = alias.declarations;
    const isPassedOn = !isDependency(next.declarations[0].getSourceFile().fileName);
    if (isPassedOn) return this.#importDependency(next);

    const from = ts.findAncestor(node, (parent) => 'moduleSpecifier' in parent).moduleSpecifier;
    const imported = ts.isImportClause(node) ? 'default' : (node.propertyName ?? node.name).text;
    const key = `${from.text} ${imported}`;
    if (this.#names.has(key)) return this.#names.get(key);
    const name = this.#reserve(key, alias.name);
    const clause = ts.isNamespaceImport(node) ? `* as ${name}` : `{ ${renaming(imported, name)} }`;
    this.#imports.push(`import ${clause} from '${from.text}';`);
    return name;
  }

  #reserve(key, wanted) {
    const taken = new Set(this.#names.values());
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = wanted + number;
    this.#names.set(key, name);
    return name;
  }
}

function isTopLevel(node) {
  if (ts.isSourceFile(node)) return false;
  const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  return ts.isSourceFile(statement.parent) && ts.isExternalModule(statement.parent);
}

function renaming(from, to) {
  return from === to ? from : `${from} as ${to}`;
}
