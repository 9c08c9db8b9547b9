import type { Node } from 'oxc-parser';
import type { Module, Variable } from '../source/module.js';
import {
  isClass,
  isFunction,
  nameOf,
  pathOf,
  stringValue,
  unwrap,
  walk,
} from '../source/syntax.js';
import { classValue, thisValue } from './classes.js';
import { commonValue, LOGGER, NULLISH, type StaticValue } from './static-value.js';
import type { TraceContext, Tracer } from './interfaces.js';
import { importOf, isRequire } from './modules.js';
import { declaredValue, valueOfType } from './types.js';

/** Traces expressions and variables. Classes, types and imports each have a file of their own. */
export class ModuleTracer implements Tracer {
  constructor(
    readonly module: Module,
    readonly session: TraceContext,
  ) {}

  value(expression: Node): StaticValue | undefined {
    if (!this.session.step()) return undefined;
    const node = unwrap(expression);
    const { loggerExpressions } = this.session;
    if (loggerExpressions.size > 0 && loggerExpressions.has(pathOf(node) ?? '')) return LOGGER;
    if (isClass(node)) return classValue(this, node);
    if (isFunction(node)) return { result: () => this.returnedBy(node) };

    switch (node.type) {
      case 'Identifier': {
        const variable = this.module.variableOf(node);
        if (variable) return this.variable(variable);
        return node.name === 'undefined' ? NULLISH : undefined;
      }
      case 'ThisExpression':
        return thisValue(this, node);
      case 'MemberExpression':
        return this.member(this.value(node.object), node.property, node.computed);
      case 'TSQualifiedName':
        return this.member(this.value(node.left), node.right);
      case 'CallExpression':
        if (isRequire(this, node)) return this.imported(node.arguments[0]);
        return this.value(node.callee)?.result?.();
      case 'NewExpression':
        return this.value(node.callee)?.instance?.();
      case 'AwaitExpression': {
        const awaited = unwrap(node.argument);
        return awaited.type === 'ImportExpression' ? this.imported(awaited.source) : undefined;
      }
      case 'AssignmentExpression':
        return node.operator === '=' ? this.value(node.right) : undefined;
      case 'ConditionalExpression':
        return commonValue([node.consequent, node.alternate], (branch) => this.value(branch));
      case 'LogicalExpression':
        return commonValue([node.left, node.right], (side) => this.value(side));
      case 'Literal':
        return node.raw === 'null' ? NULLISH : undefined;
      case 'UnaryExpression':
        return node.operator === 'void' ? NULLISH : undefined;
      default:
        return undefined;
    }
  }

  imported(source: Node | undefined): StaticValue | undefined {
    return this.session.imported(stringValue(source) ?? '', this.module);
  }

  returnedBy(node: Node): StaticValue | undefined {
    if (!isFunction(node) || node.async || node.generator || !node.body) return undefined;
    if (node.returnType) return valueOfType(this, node.returnType);
    if (node.body.type !== 'BlockStatement') return this.value(node.body);
    const returned: Node[] = [];
    walk(node.body, (inner) => {
      if (inner.type === 'ReturnStatement' && inner.argument) returned.push(inner.argument);
      return !isFunction(inner);
    });
    return commonValue(returned, (value) => this.value(value));
  }

  private member(
    object: StaticValue | undefined,
    key: Node,
    computed = false,
  ): StaticValue | undefined {
    const name = nameOf(key, computed);
    return name === undefined ? undefined : object?.member?.(name);
  }

  private variable(variable: Variable): StaticValue | undefined {
    const identifiers = variable.identifiers as unknown as Node[];
    const declared = identifiers[0] && declaredValue(this, identifiers[0]);
    if (declared === LOGGER) return LOGGER;
    const writes = variable.references.filter((reference) => reference.isWrite());
    const targets = new Set([...identifiers, ...writes.map(({ identifier }) => identifier)]);
    const held = this.session.assignedValue(
      variable,
      Array.from(targets, (target) => () => this.writtenTo(target as Node)),
    );
    return held === LOGGER ? LOGGER : (declared ?? held);
  }

  /** Returns the value that is assigned to `target`, which is a name or a destructuring pattern. */
  private writtenTo(target: Node): StaticValue | undefined {
    const declared = target.type === 'ObjectPattern' ? declaredValue(this, target) : undefined;
    const parent = this.module.parentOf(target);
    if (declared || !parent) return declared;

    switch (parent.type) {
      case 'VariableDeclarator': {
        if (parent.init) return this.value(parent.init);
        const [declaration, statement] = this.module.ancestorsOf(parent);
        const isAmbient = declaration?.type === 'VariableDeclaration' && declaration.declare;
        return isAmbient || /^For(In|Of)/.test(statement?.type ?? '') ? undefined : NULLISH;
      }
      case 'AssignmentExpression':
        return /^(\?\?|\|\|)?=$/.test(parent.operator) ? this.value(parent.right) : undefined;
      case 'AssignmentPattern': {
        const given = this.writtenTo(parent);
        return (
          given && commonValue([given, this.value(parent.right)], (staticValue) => staticValue)
        );
      }
      case 'Property': {
        const pattern = this.module.parentOf(parent);
        return pattern && this.member(this.writtenTo(pattern), parent.key, parent.computed);
      }
      case 'FunctionDeclaration':
      case 'ClassDeclaration':
      case 'ClassExpression':
        return parent.id === target ? this.value(parent) : undefined;
      case 'TSInterfaceDeclaration':
      case 'TSTypeAliasDeclaration':
        return { instance: () => valueOfType(this, parent) };
      default:
        return importOf(this, parent);
    }
  }
}
