import type { Node } from 'oxc-parser';
import { nameOf, pathOf } from '../source/syntax.js';
import type { Tracer } from './interfaces.js';
import {
  commonValue,
  LOGGER,
  LOGGER_INJECTION,
  NULLISH,
  type StaticValue,
} from './static-value.js';

/** Returns the value that a declaration's type or its `@InjectLogger()` decorator implies. */
export function declaredValue(tracer: Tracer, node: Node): StaticValue | undefined {
  const parent = tracer.module.parentOf(node);
  const isInjected = [node, parent?.type === 'TSParameterProperty' ? parent : undefined]
    .flatMap((holder) => (holder && 'decorators' in holder && holder.decorators) || [])
    .some(({ expression }) => tracer.value(expression) === LOGGER_INJECTION);
  if (isInjected) return LOGGER;
  const annotation = 'typeAnnotation' in node ? node.typeAnnotation : undefined;
  return annotation ? valueOfType(tracer, annotation) : undefined;
}

/** Returns what is known about any value of this type. */
export function valueOfType(tracer: Tracer, node: Node): StaticValue | undefined {
  if (!tracer.session.step()) return undefined;
  switch (node.type) {
    case 'TSTypeAnnotation':
    case 'TSParenthesizedType':
    case 'TSTypeAliasDeclaration':
      return valueOfType(tracer, node.typeAnnotation);
    case 'TSTypeReference': {
      const [argument] = node.typeArguments?.params ?? [];
      const staticValue = tracer.value(node.typeName);
      if (staticValue || !argument || pathOf(node.typeName) !== 'ReturnType') {
        return staticValue?.instance?.();
      }
      return valueOfType(tracer, argument)?.result?.();
    }
    case 'TSTypeQuery':
      return tracer.value(node.exprName);
    case 'TSUnionType':
      return commonValue(node.types, (type) => valueOfType(tracer, type));
    case 'TSUndefinedKeyword':
    case 'TSNullKeyword':
      return NULLISH;
    case 'TSTypeLiteral':
      return shape(tracer, node.members, []);
    case 'TSInterfaceDeclaration':
      return shape(
        tracer,
        node.body.body,
        node.extends.map(({ expression }) => expression),
      );
    default:
      return undefined;
  }
}

function shape(tracer: Tracer, members: Node[], bases: Node[]): StaticValue {
  return {
    member(name) {
      const own = members.find(
        (one) => 'computed' in one && 'key' in one && nameOf(one.key, one.computed) === name,
      );
      if (own) return declaredValue(tracer, own);
      // An interface that extends `Logger` may describe a wrapper, so it does not count as a
      // logger.
      const inherited = bases.map((base) => tracer.value(base)?.instance?.());
      return inherited.map((base) => base !== LOGGER && base?.member?.(name)).find((one) => !!one);
    },
  };
}
