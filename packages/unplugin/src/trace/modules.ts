import type { CallExpression, Node } from 'oxc-parser';
import { nameOf, pathOf, walk } from '../source/syntax.js';
import type { Tracer } from './interfaces.js';
import { NULLISH, type StaticValue } from './static-value.js';

/** Returns the value of an import specifier, or of an `import name = require(…)`. */
export function importOf(tracer: Tracer, node: Node): StaticValue | undefined {
  if (node.type === 'TSImportEqualsDeclaration') {
    const { moduleReference: reference } = node;
    if (reference.type !== 'TSExternalModuleReference') return tracer.value(reference);
    return tracer.imported(reference.expression);
  }
  const declaration = tracer.module.parentOf(node);
  if (declaration?.type !== 'ImportDeclaration') return undefined;
  const namespace = tracer.imported(declaration.source);
  if (node.type === 'ImportNamespaceSpecifier') return namespace;
  const name = node.type === 'ImportSpecifier' ? nameOf(node.imported) : 'default';
  return namespace?.member?.(name ?? '');
}

/** Whether `call` is `require('…')`, be that the global or the result of `createRequire`. */
export function isRequire(tracer: Tracer, { callee }: CallExpression): boolean {
  if (callee.type !== 'Identifier' || callee.name !== 'require') return false;
  const declaration = tracer.module.variableOf(callee)?.defs[0]?.node as Node | undefined;
  if (declaration === undefined) return true;
  const value = declaration.type === 'VariableDeclarator' && declaration.init;
  return !!value && /\bcreateRequire\(\)$/.test(pathOf(value) ?? '');
}

/** What the tracer's module exports as `name`. `seen` holds the `export *` already followed. */
export function exportOf(tracer: Tracer, name: string, seen: Set<string>): StaticValue | undefined {
  const { module, session } = tracer;
  const everythingFrom: string[] = [];
  for (const statement of module.program.body) {
    if (statement.type === 'ExportDefaultDeclaration' && name === 'default') {
      return tracer.value(statement.declaration);
    }
    if (statement.type === 'ExportAllDeclaration') {
      if (!statement.exported) everythingFrom.push(statement.source.value);
      else if (nameOf(statement.exported) === name) return tracer.imported(statement.source) ?? {};
    }
    if (statement.type === 'ExportNamedDeclaration') {
      const { declaration, source, specifiers } = statement;
      const local =
        specifiers.find(({ exported }) => nameOf(exported) === name)?.local ??
        (declaration && declaredAs(name, declaration));
      if (!local) continue;
      // An export of unknown value gives `{}`, so that an outer `export *` stops searching.
      if (!source) return tracer.value(local) ?? {};
      return tracer.imported(source)?.member?.(nameOf(local) ?? '') ?? {};
    }
  }
  for (const specifier of name === 'default' ? [] : everythingFrom) {
    const staticValue = session.imported(specifier, module, seen)?.member?.(name);
    if (staticValue) return staticValue;
  }
  return commonJsExportOf(tracer, name);
}

function declaredAs(name: string, declaration: Node): Node | undefined {
  const targets =
    declaration.type === 'VariableDeclaration'
      ? declaration.declarations.map(({ id }) => id)
      : 'id' in declaration && declaration.id
        ? [declaration.id]
        : [];
  let found: Node | undefined;
  for (const target of targets) {
    walk(target, (node, parent) => {
      if (parent?.type === 'AssignmentPattern' && parent.right === node) return false;
      if (parent?.type === 'Property' && parent.value !== node) return false;
      if (node.type === 'Identifier' && node.name === name) found = node;
      return node.type !== 'TSTypeAnnotation';
    });
  }
  return found;
}

function commonJsExportOf(tracer: Tracer, name: string): StaticValue | undefined {
  const writes = tracer.module.memberAssignments.flatMap(({ left, right }) => {
    const path = pathOf(left)?.replace(/^module\.exports/, 'exports');
    if (path === `exports.${name}`) return () => tracer.value(right);
    if (path !== 'exports') return [];
    if (right.type !== 'ObjectExpression') return () => tracer.value(right)?.member?.(name);
    const last = right.properties.findLast(
      (entry) => entry.type !== 'Property' || (nameOf(entry.key, entry.computed) ?? name) === name,
    );
    if (last === undefined) return () => NULLISH;
    return () => (last.type === 'Property' ? tracer.value(last.value) : undefined);
  });
  const staticValue = tracer.session.assignedValue(`${tracer.module.file}\0${name}`, writes);
  return staticValue === NULLISH ? undefined : staticValue;
}
