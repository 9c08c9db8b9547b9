// The compiler's assignability is too lenient for this job: it lets an optional member vanish,
// compares the parameters of methods both ways, and accepts `any` everywhere. So our own types are
// compared member by member, and only primitives and other people's types are left to it.

import ts from 'typescript';
import * as shapes from './shapes.js';

const { SignatureKind, TypeFlags } = ts;

/** Users give such a value to the library, so its type may widen. */
export const INPUT = 'input';
/** The library gives such a value to users, so its type may narrow. */
export const OUTPUT = 'output';

/** A generic type can refer to ever new instances of itself. */
const MAX_NESTING = 3;

const opposite = (direction) => (direction === INPUT ? OUTPUT : INPUT);

/** Compares released types (`old`) with built ones (`now`). Methods return a line for each break. */
export class Comparison {
  #checker;
  #extensible;
  #results = { [INPUT]: new Map(), [OUTPUT]: new Map() };
  #inProgress = [];
  #directions = new Map();
  #typeParameters = new Map();

  constructor(checker, extensible) {
    this.#checker = checker;
    this.#extensible = extensible;
  }

  /** How the comparisons so far have met a named type. One that they have not met is an input. */
  directionsOf(symbol) {
    const { aliasSymbol, symbol: own } = this.#checker.getDeclaredTypeOfSymbol(symbol);
    const met = [symbol, aliasSymbol, own].map((key) => this.#directions.get(key)).find(Boolean);
    return [...(met ?? [INPUT])];
  }

  declaredTypes(old, now, directions, path) {
    const parameters = [old, now].map((one) => shapes.typeParametersOf(this.#checker, one));
    const types = [old, now].map((one) => this.#checker.getDeclaredTypeOfSymbol(one));
    return [
      ...this.#compareTypeParameters(...parameters, INPUT, path),
      ...directions.flatMap((direction) => this.types(...types, direction, path)),
    ];
  }

  types(released, built, asked, place) {
    const [old, now] = [released, built].map(shapes.withoutNoInfer);
    const symbol = shapes.namingSymbol(old);
    const isExtensible =
      symbol?.flags & ts.SymbolFlags.Class || this.#extensible.includes(symbol?.name);
    const direction = isExtensible ? OUTPUT : asked;
    if (symbol) this.#directions.set(symbol, new Set(this.#directions.get(symbol)).add(direction));
    if (old === now) return [];
    if (!shapes.isObject(old) || !shapes.isObject(now)) {
      return this.#compare(old, now, shapes.isObject(old) ? asked : direction, place);
    }

    const results = this.#results[direction];
    if (!results.has(old)) results.set(old, new Map());
    const known = results.get(old);
    if (known.has(now)) return known.get(now);
    if (this.#inProgress.filter((type) => type === old).length > MAX_NESTING) return [];
    // A type that contains itself is compatible unless another of its members is not.
    known.set(now, []);
    this.#inProgress.push(old);
    known.set(now, this.#compare(old, now, direction, symbol?.name ?? place));
    this.#inProgress.pop();
    return known.get(now);
  }

  #compare(old, now, direction, path) {
    const checker = this.#checker;
    const [source, target] = direction === INPUT ? [old, now] : [now, old];
    const unless = (isCompatible) =>
      isCompatible ? [] : [this.#changed(old, now, direction, path)];

    if (now.flags & TypeFlags.Any && now !== checker.getAnyType()) return [`${path}: unresolved`];
    if (target.flags & TypeFlags.Unknown) return [];
    if (target.flags & TypeFlags.Any) return unless(direction === INPUT);
    if (source.flags & TypeFlags.Any) return unless(false);
    if (source.flags & TypeFlags.Never) return [];
    if (old.isUnion() || now.isUnion()) return this.#compareUnions(old, now, direction, path);
    if (now.isTypeParameter() && ![...this.#typeParameters.values()].includes(now)) {
      const standIn = direction === INPUT ? now.getConstraint() : now.getDefault();
      return this.types(old, standIn ?? checker.getUnknownType(), direction, path);
    }
    if (old.isTypeParameter()) return unless(this.#typeParameters.get(old) === now);
    if (shapes.isDeferred(old)) {
      if (old.aliasSymbol && old.aliasSymbol === now.aliasSymbol) {
        return this.#compareLists(old.aliasTypeArguments, now.aliasTypeArguments, direction, path);
      }
      return unless(checker.typeToString(old) === checker.typeToString(now));
    }
    if (!shapes.isObject(old) || !shapes.isObject(now)) {
      return unless(checker.isTypeAssignableTo(source, target));
    }
    if (shapes.isSameContainer(checker, old, now)) {
      const lists = [old, now].map((type) => checker.getTypeArguments(type));
      const needsMutable = target.getProperty('push') && !source.getProperty('push');
      return [...unless(!needsMutable), ...this.#compareLists(...lists, direction, path)];
    }
    if (checker.isTupleType(old) || shapes.isForeign(old)) {
      return unless(checker.isTypeAssignableTo(source, target));
    }
    return this.#compareObjects(old, now, direction, path);
  }

  #changed(old, now, direction, path) {
    const [from, to] = [old, now].map((type) => this.#checker.typeToString(type));
    return `${path}: ${direction === INPUT ? 'narrowed' : 'widened'} from ${from} to ${to}`;
  }

  #compareLists(olds, nows, direction, path) {
    return olds.flatMap((old, index) =>
      nows[index] ? this.types(old, nows[index], direction, path) : `${path}: lost a type`,
    );
  }

  /** Each alternative of the side that gives the value needs a match on the side that takes it. */
  #compareUnions(old, now, direction, path) {
    const [olds, nows] = [old, now].map(shapes.alternativesOf);
    const [sources, targets] = direction === INPUT ? [olds, nows] : [nows, olds];
    return sources.flatMap((source) => {
      if (targets.includes(source)) return [];
      const attempts = targets.map((target) => {
        const pair = direction === INPUT ? [source, target] : [target, source];
        return { target, problems: this.types(...pair, direction, path) };
      });
      if (attempts.some(({ problems }) => problems.length === 0)) return [];
      const objects = attempts.filter(({ target }) => shapes.isObject(target));
      if (!shapes.isObject(source) || objects.length === 0) {
        return this.#changed(old, now, direction, path);
      }
      const name = shapes.namingSymbol(source)?.name;
      const namesake = objects.find(({ target }) => shapes.namingSymbol(target)?.name === name);
      return (namesake ?? objects[0]).problems;
    });
  }

  #compareObjects(old, now, direction, path) {
    const checker = this.#checker;
    const deferred = [old, now].map((type) => shapes.partsOf(type).filter(shapes.isDeferred));
    const indexes = checker.getIndexInfosOfType(old).flatMap(({ keyType, type }) => {
      const index = checker.getIndexInfosOfType(now).find((one) => one.keyType === keyType);
      const place = `${path}[${checker.typeToString(keyType)}]`;
      return index ? this.types(type, index.type, direction, place) : `${place}: removed`;
    });
    return [
      ...this.#compareMembers(old, now, direction, path),
      ...indexes,
      ...this.#compareLists(...deferred, direction, path),
      ...this.#compareOverloads(old, now, SignatureKind.Call, direction, path),
      ...this.#compareOverloads(old, now, SignatureKind.Construct, direction, path),
    ];
  }

  #compareMembers(old, now, direction, path) {
    const [olds, nows] = [old, now].map((type) => shapes.membersOf(this.#checker, type));
    const problems = [...olds].flatMap(([name, member]) =>
      this.#compareMember(member, nows.get(name), direction, `${path}.${name}`),
    );
    if (direction === OUTPUT) return problems;
    const added = [...nows].filter(([name, one]) => !olds.has(name) && !shapes.isOptional(one));
    return [...problems, ...added.map(([name]) => `${path}.${name}: newly required`)];
  }

  #compareMember(old, now, direction, path) {
    if (!now || (shapes.isProtected(now) && !shapes.isProtected(old))) return [`${path}: removed`];
    const [wasOptional, isOptional] = [old, now].map(shapes.isOptional);
    if (direction === INPUT && wasOptional && !isOptional) return [`${path}: newly required`];
    if (direction === OUTPUT && !wasOptional && isOptional) return [`${path}: now optional`];

    const types = [old, now].map((member) => this.#checker.getTypeOfSymbol(member));
    const problems = this.types(...types, direction, path);
    if (direction === INPUT || !shapes.isWritable(old)) return problems;
    if (!shapes.isWritable(now) && !(now.flags & ts.SymbolFlags.Method)) {
      return [...problems, `${path}: now read-only`];
    }
    // A setting that users assign to, such as a level, is an input as well.
    const written = [old, now].map((member) => shapes.writtenType(this.#checker, member));
    const isSetting = !wasOptional && !shapes.alternativesOf(written[0]).some(shapes.isObject);
    return isSetting ? [...problems, ...this.types(...written, INPUT, path)] : problems;
  }

  /** Each signature that the caller may use needs a match among those of the function. */
  #compareOverloads(old, now, kind, direction, path) {
    const [olds, nows] = [old, now].map((type) => shapes.signaturesOf(this.#checker, type, kind));
    if (olds.length > 0 && nows.length === 0) return [`${path}: cannot be called now`];
    const [used, offered] = direction === OUTPUT ? [olds, nows] : [nows, olds];
    return used.flatMap((signature, index) => {
      const attempts = [];
      // The one in the same place is the likeliest match, and explains a mismatch best.
      for (const other of new Set([offered[index] ?? [], offered].flat())) {
        const pair = direction === OUTPUT ? [signature, other] : [other, signature];
        attempts.push(this.#compareSignatures(...pair, direction, path));
        if (attempts.at(-1).length === 0) return [];
      }
      if (offered.length === 0) return `${path}: must be a function now`;
      if (offered.length >= used.length) return attempts[0];
      return `${path}: no overload for ${this.#checker.signatureToString(signature)}`;
    });
  }

  #compareSignatures(old, now, direction, path) {
    const checker = this.#checker;
    const typeParameters = [old, now].map((signature) => signature.typeParameters ?? []);
    const problems = [
      ...this.#compareTypeParameters(...typeParameters, opposite(direction), path),
      ...this.#compareParameters(old, now, direction, path),
    ];
    const results = [old, now].map((signature) => signature.getReturnType());
    const [wasVoid, isVoid] = results.map(({ flags }) => flags & TypeFlags.Void);
    if (direction === OUTPUT ? wasVoid : isVoid) return problems;
    // A callback whose result was ignored may return anything.
    if (wasVoid) results[0] = checker.getUnknownType();
    const [wasGuard, isGuard] = [old, now].map((one) => checker.getTypePredicateOfSignature(one));
    if (direction === OUTPUT && wasGuard && !isGuard)
      problems.push(`${path}: not a type guard now`);
    return [...problems, ...this.types(...results, direction, `${path}()`)];
  }

  #compareParameters(old, now, direction, path) {
    const [before, after] = [old, now].map((one) => shapes.parametersOf(this.#checker, one));
    const problems = [];
    if (direction === OUTPUT && after.required > before.required) {
      problems.push(`${path}(parameter ${after.required}): newly required`);
    }
    const count = Math.max(before.fixed.length, after.fixed.length) + 1;
    for (let index = 0; index < count; index++) {
      const [was, is] = [before, after].map(({ fixed, rest }) => fixed[index] ?? rest);
      const place = `${path}(parameter ${index + 1})`;
      if (was)
        problems.push(
          ...(is ? this.types(was, is, opposite(direction), place) : [`${place}: removed`]),
        );
    }
    const [wasThis, isThis] = [old, now].map(
      ({ thisParameter }) => thisParameter && this.#checker.getTypeOfSymbol(thisParameter),
    );
    const unknown = this.#checker.getUnknownType();
    const receivers = [wasThis ?? unknown, isThis ?? unknown];
    return [...problems, ...this.types(...receivers, opposite(direction), `${path}(this)`)];
  }

  /** It also pairs them by position, for the comparisons that follow. */
  #compareTypeParameters(olds, nows, direction, path) {
    olds.forEach((old, index) => this.#typeParameters.set(old, nows[index]));
    const unknown = this.#checker.getUnknownType();
    const problems = olds.flatMap((old, index) => {
      const [now, place] = [nows[index], `${path}<${old.symbol.name}>`];
      if (!now) return `${place}: removed`;
      if (old.getDefault() && !now.getDefault()) return `${place}: newly required`;
      const constraints = [old, now].map((one) => one.getConstraint() ?? unknown);
      const defaults = old.getDefault() ? [INPUT, OUTPUT] : [];
      return [
        ...this.types(...constraints, direction, place),
        ...defaults.flatMap((way) => this.types(old.getDefault(), now.getDefault(), way, place)),
      ];
    });
    const added = nows.slice(olds.length).filter((now) => !now.getDefault());
    return [...problems, ...added.map((now) => `${path}<${now.symbol.name}>: newly required`)];
  }
}
