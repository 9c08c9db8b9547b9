import type { Class, Node } from 'oxc-parser';
import type { Module } from '../source/module.js';
import { isClass, isFunction, nameOf, unwrap } from '../source/syntax.js';
import type { Tracer } from './interfaces.js';
import { NULLISH, type StaticValue } from './static-value.js';
import { declaredValue } from './types.js';

/** A class's instances, or its static side. */
interface ClassSide {
  readonly classNode: Class;
  readonly isStatic: boolean;
}

type Write = () => StaticValue | undefined;

export function classValue(tracer: Tracer, classNode: Class): StaticValue {
  return {
    member: (name) => memberOf(tracer, { classNode, isStatic: true }, name),
    instance: () => ({ member: (name) => memberOf(tracer, { classNode, isStatic: false }, name) }),
  };
}

export function thisValue(tracer: Tracer, node: Node): StaticValue | undefined {
  const side = sideOfThis(tracer.module, node);
  return side && { member: (name) => memberOf(tracer, side, name) };
}

/** Finds the class that a `this` belongs to. Inside a plain function, it is unknown. */
function sideOfThis(module: Module, node: Node): ClassSide | undefined {
  for (const ancestor of module.ancestorsOf(node)) {
    const [parent, grandparent] = module.ancestorsOf(ancestor);
    if (parent?.type === 'ClassBody' && grandparent && isClass(grandparent)) {
      return { classNode: grandparent, isStatic: !('static' in ancestor) || ancestor.static };
    }
    const bindsThis = isFunction(ancestor) && ancestor.type !== 'ArrowFunctionExpression';
    if (bindsThis && parent?.type !== 'MethodDefinition') return undefined;
  }
  return undefined;
}

function memberOf(tracer: Tracer, side: ClassSide, name: string): StaticValue | undefined {
  const { module, session } = tracer;
  const declarations = declarationsOf(side, name);
  const declared = declarations[0] && declaredValue(tracer, declarations[0]);
  if (declared) return declared;

  const writes = declarations.map((declaration) => initialValue(tracer, declaration));
  const { classNode, isStatic } = side;
  if (writes.length === 0 && classNode.superClass) {
    const base = tracer.value(classNode.superClass);
    writes.push(() => (isStatic ? base : base?.instance?.())?.member?.(name));
  }
  const hierarchy = withSubclasses(module, classNode);
  for (const subclass of name.startsWith('#') ? [] : hierarchy.slice(1)) {
    const overrides = declarationsOf({ classNode: subclass, isStatic }, name);
    writes.push(...overrides.map((declaration) => initialValue(tracer, declaration)));
  }
  for (const { left, right } of module.memberAssignments) {
    if (left.type !== 'MemberExpression' || nameOf(left.property, left.computed) !== name) continue;
    if (mayBeOneOf(module, unwrap(left.object), hierarchy)) writes.push(() => tracer.value(right));
  }
  return session.assignedValue(`${module.file}\0${classNode.start}\0${isStatic}\0${name}`, writes);
}

/** The properties, methods and constructor parameters that declare `name`. */
function declarationsOf({ classNode, isStatic }: ClassSide, name: string): Node[] {
  return classNode.body.body.flatMap((element): Node[] => {
    if (!('key' in element) || element.static !== isStatic) return [];
    if (!('kind' in element) || element.kind !== 'constructor') {
      return nameOf(element.key, element.computed) === name ? [element] : [];
    }
    return element.value.params
      .flatMap((one) => (one.type === 'TSParameterProperty' ? one.parameter : []))
      .map((one) => (one.type === 'AssignmentPattern' ? one.left : one))
      .filter((one) => nameOf(one) === name);
  });
}

function initialValue(tracer: Tracer, declaration: Node): Write {
  return () => {
    if (declaration.type === 'MethodDefinition') {
      const { kind, value } = declaration;
      return kind === 'get'
        ? tracer.returnedBy(value)
        : kind === 'set'
          ? undefined
          : tracer.value(value);
    }
    const declared = declaredValue(tracer, declaration);
    if (declared || declaration.type !== 'PropertyDefinition') return declared;
    // A decorator can replace the value, so it is unknown.
    if (declaration.decorators.length > 0) return undefined;
    return declaration.value ? tracer.value(declaration.value) : NULLISH;
  };
}

/** Returns the class, followed by its subclasses in this module. */
function withSubclasses(module: Module, classNode: Class): Class[] {
  const hierarchy = [classNode];
  for (const candidate of module.classes) {
    const base = candidate.superClass && nameOf(candidate.superClass);
    if (base && hierarchy.some(({ id }) => id?.name === base)) hierarchy.push(candidate);
  }
  return hierarchy;
}

/** Whether `object`, whose property is assigned, could be an instance of one of the classes. */
function mayBeOneOf(module: Module, object: Node, classes: Class[]): boolean {
  if (object.type === 'Identifier') return module.variableOf(object) !== undefined;
  const side = object.type === 'ThisExpression' ? sideOfThis(module, object) : undefined;
  return side === undefined || classes.includes(side.classNode);
}
