import { visitorKeys, type CallExpression, type Node } from 'oxc-parser';

export type NodeOf<Type extends Node['type']> = Extract<Node, { type: Type }>;

/** Visits `node` and everything in it, outside in. `visit` returns `false` to skip a subtree. */
export function walk(node: Node, visit: (node: Node, parent?: Node) => boolean | void): void {
  // This is not recursive, because generated code can nest deeply enough to overflow the stack.
  const pending: [Node, Node?][] = [[node]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [current, parent] = next;
    if (visit(current, parent) === false) continue;
    const slots = current as unknown as Record<string, Node | (Node | null)[] | null>;
    const children = (visitorKeys[current.type] ?? []).flatMap((key) => slots[key]);
    for (const child of children.reverse()) if (child) pending.push([child, current]);
  }
}

/** Whether `node` is only brackets or a type around the value of its `expression`. */
export function isWrapper(node: Node): node is Node & { expression: Node } {
  return /^(Parenthesized|Chain|TSAs|TSSatisfies|TSNonNull|TSInstantiation)Expression$|^TSTypeAssertion$/.test(
    node.type,
  );
}

/** The expression inside brackets, casts and the `(0, f)` that compilers write. */
export function unwrap(node: Node): Node {
  if (isWrapper(node)) return unwrap(node.expression);
  const [first, second, third] = node.type === 'SequenceExpression' ? node.expressions : [];
  return first?.type === 'Literal' && second && !third ? unwrap(second) : node;
}

/** The text of a string literal, or of a template without placeholders. */
export function stringValue(node: Node | null | undefined): string | undefined {
  const inner = node && unwrap(node);
  if (inner?.type === 'Literal') return typeof inner.value === 'string' ? inner.value : undefined;
  if (inner?.type !== 'TemplateLiteral' || inner.expressions.length > 0) return undefined;
  return inner.quasis[0]?.value.cooked ?? undefined;
}

/** Returns the name of a key, a property or an import, if it is known at build time. */
export function nameOf(key: Node, computed = false): string | undefined {
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return key.type === 'Identifier' && !computed ? key.name : stringValue(key);
}

/**
 * Returns the called name, such as `debug` in `log.debug()`, and the position V8 gives the call.
 */
export function calledName(call: CallExpression): { name: string | undefined; start: number } {
  const callee = unwrap(call.callee);
  if (callee.type !== 'MemberExpression') return { name: nameOf(callee), start: call.start };
  return { name: nameOf(callee.property, callee.computed), start: callee.property.start };
}

/** An expression in the form of the `loggers` option: `req.log`, `this.#log`, `loggerFor()`. */
export function pathOf(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'ThisExpression') return 'this';
  if (node.type === 'CallExpression') return pathOf(node.callee)?.concat('()');
  if (node.type !== 'MemberExpression') return undefined;
  const name = nameOf(node.property, node.computed);
  return name === undefined ? undefined : pathOf(node.object)?.concat('.', name);
}

export function isFunction(
  node: Node,
): node is Extract<Node, { params: unknown; generator: unknown }> {
  return /^(FunctionDeclaration|FunctionExpression|ArrowFunctionExpression)$/.test(node.type);
}

export function isClass(node: Node): node is Extract<Node, { superClass: unknown }> {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
}
