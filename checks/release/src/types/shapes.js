// Questions about one type, member or signature.

import ts from 'typescript';
import { hasModifier, isOwn, isPrivate } from './symbols.js';

const { ModifierFlags, ObjectFlags, TypeFlags } = ts;

/** `NoInfer<T>` accepts what `T` does. */
export function withoutNoInfer(type) {
  return type.flags & TypeFlags.Substitution ? type.baseType : type;
}

export function alternativesOf(type) {
  return type.isUnion() ? type.types : [type];
}

export function partsOf(type) {
  return type.isIntersection() ? type.types : [type];
}

export function isObject(type) {
  return partsOf(type).every((part) => part.flags & TypeFlags.Object);
}

/** Whether its members depend on a type parameter, as those of `Record<Key, string>` do. */
export function isDeferred(type) {
  if (type.flags & TypeFlags.InstantiableNonPrimitive || type.flags & TypeFlags.Index) return true;
  if (!(type.flags & TypeFlags.Object && type.objectFlags & ObjectFlags.Mapped)) return false;
  return type.aliasTypeArguments?.some(isDeferred) ?? false;
}

/** A class or interface of the language or of a dependency, such as `Promise` or `Writable`. */
export function isForeign(type) {
  const isNamed = type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  return Boolean(isNamed) && !isOwn(type.symbol);
}

/** Two arrays, two tuples of one form, or two instances of one foreign generic type. */
export function isSameContainer(checker, a, b) {
  if (checker.isArrayType(a) && checker.isArrayType(b)) return true;
  if (checker.isTupleType(a) && checker.isTupleType(b)) {
    return String(a.target.elementFlags) === String(b.target.elementFlags);
  }
  return isForeign(a) && a.target !== undefined && a.target === b.target;
}

/** The name under which one of our packages declares it, if it has one. */
export function namingSymbol(type) {
  const isNamed = type.flags & TypeFlags.Object && !(type.objectFlags & ObjectFlags.Anonymous);
  return [type.aliasSymbol, isNamed ? type.symbol : undefined].find(
    (symbol) => isOwn(symbol) && !symbol.name.startsWith('__'),
  );
}

/** By name. A key that is a symbol loses the number that the compiler gives each declaration. */
export function membersOf(checker, type) {
  const members = checker
    .getPropertiesOfType(type)
    .filter((member) => !isPrivate(member.valueDeclaration))
    .filter((member) => !(member.flags & ts.SymbolFlags.Prototype));
  return new Map(members.map((one) => [one.name.replace(/^__@(.+)@\d+$/, '[$1]'), one]));
}

export function isOptional(member) {
  return (member.flags & ts.SymbolFlags.Optional) !== 0;
}

export function isProtected(member) {
  return hasModifier(member.valueDeclaration, ModifierFlags.Protected);
}

export function isWritable(member) {
  if (member.flags & ts.SymbolFlags.Accessor) return member.declarations.some(ts.isSetAccessor);
  if (member.flags & ts.SymbolFlags.Method || !member.valueDeclaration) return false;
  return !hasModifier(member.valueDeclaration, ModifierFlags.Readonly);
}

export function writtenType(checker, member) {
  const setter = member.declarations?.find(ts.isSetAccessor);
  return setter ? checker.getTypeAtLocation(setter.parameters[0]) : checker.getTypeOfSymbol(member);
}

export function signaturesOf(checker, type, kind) {
  const isAbstract = hasModifier(type.symbol?.valueDeclaration, ModifierFlags.Abstract);
  if (isAbstract && kind === ts.SignatureKind.Construct) return [];
  const hidden = ModifierFlags.NonPublicAccessibilityModifier;
  return checker
    .getSignaturesOfType(type, kind)
    .filter(({ declaration }) => !hasModifier(declaration, hidden));
}

/** The types of the `fixed` parameters, how many are `required`, and the type of the `rest`. */
export function parametersOf(checker, signature) {
  const isRest = ({ valueDeclaration }) => Boolean(valueDeclaration?.dotDotDotToken);
  const named = signature.parameters.filter((parameter) => !isRest(parameter));
  const rest = signature.parameters.find(isRest);
  const restType = rest && checker.getTypeOfSymbol(rest);
  return {
    fixed: named.map((parameter) => checker.getTypeOfSymbol(parameter)),
    required: named.filter(({ valueDeclaration }) => !valueDeclaration?.questionToken).length,
    rest: rest && checker.isArrayType(restType) ? checker.getTypeArguments(restType)[0] : restType,
  };
}

export function typeParametersOf(checker, symbol) {
  const nodes = symbol.declarations.find((node) => node.typeParameters)?.typeParameters ?? [];
  return nodes.map((node) => checker.getTypeAtLocation(node));
}
