import { MagicString, type SourceMap } from 'magic-string';
import type { CallExpression, ImportDeclaration, MemberExpression, Node } from 'oxc-parser';
import type { Module } from '../source/module.js';
import { isFunction, isWrapper, unwrap, walk } from '../source/syntax.js';
import { Footer } from './footer.js';
import type { LogCall, CallSite } from './log-calls.js';

export interface Output {
  code: string;
  map: SourceMap;
}

/**
 * Strips, guards and stamps calls. Each result has the same value as the original call and starts
 * with a word or an operator, so it is valid in the same place, with or without semicolons.
 */
export class Editor {
  private readonly text: MagicString;
  private readonly footer: Footer;
  private readonly removed: Node[] = [];

  constructor(private readonly module: Module) {
    this.text = new MagicString(module.text);
    this.footer = new Footer(module);
  }

  isRemoved(node: Node): boolean {
    return this.removed.some(({ start, end }) => start <= node.start && node.end <= end);
  }

  /** Removes a call, and returns the nodes that will no longer run. */
  strip({ node, kind }: LogCall): Node[] {
    const [condition, ...others] = node.arguments;
    const before = this.removed.length;
    if (kind !== 'check' || condition === undefined) {
      this.replace(node.start, node.end, kind === 'check' ? 'false' : 'void 0');
      this.removed.push(node);
    } else if (condition.type !== 'SpreadElement') {
      // A check's caller may act on its result, so the condition stays.
      this.replace(node.start, condition.start, 'globalThis.Boolean(');
      this.text.update(condition.end, node.end, ')');
      this.removed.push(node.callee, ...others);
    }
    return this.removed.slice(before);
  }

  stamp({ node, kind }: LogCall, site: CallSite): void {
    const [first] = node.arguments;
    if (kind === 'log' && (first === undefined || first.type === 'SpreadElement')) return;
    const stamp = this.footer.stamp(site);
    if (first === undefined) this.text.appendLeft(node.end - 1, stamp);
    else if (kind === 'log') this.text.appendLeft(first.end, `, ${stamp}`);
    else this.text.appendLeft(first.start, `${stamp}, `);
  }

  /** `a.debug(b())` becomes `void (a.isLevelEnabled("debug") && a.debug(b()))`. */
  guard({ node, level, hasLogger }: LogCall): void {
    if (!hasLogger || !level || node.arguments.every(isCheap)) return;
    const { object } = node.callee as MemberExpression;
    const isName = object.type === 'Identifier';
    const logger = isName ? object.name : this.footer.temporary();
    const dot = this.module.parentOf(node)?.type === 'ChainExpression' ? '?.' : '.';
    const levelCheck = `${dot}isLevelEnabled(${JSON.stringify(level.name)})`;
    const opening = `${this.spaceBefore(node.start)}void (${isName ? '' : `(${logger} = `}`;
    this.text.appendLeft(node.start, opening);
    this.text.prependRight(object.end, `${isName ? '' : ')'}${levelCheck} && ${logger}`);
    this.text.prependLeft(node.end, ')');
  }

  /** The new code and its map, or `undefined` if nothing was changed. */
  finish(withTypes: boolean): Output | undefined {
    if (!this.text.hasChanged()) return undefined;
    if (this.module.isTypeScript) this.keepImports();
    this.text.append(`${this.footer.code(withTypes)}\n`);
    const options = { source: this.module.file, hires: 'boundary', includeContent: true } as const;
    return { code: this.text.toString(), map: this.text.generateMap(options) };
  }

  /**
   * Adds a bare import for each import that removed code used. TypeScript drops an unused import,
   * and the module's side effects would go with it.
   */
  private keepImports(): void {
    const imports = new Set<ImportDeclaration>();
    for (const part of this.removed) {
      walk(part, (node, parent) => {
        if (parent && isType(node, parent)) return false;
        const definition = this.module.variableOf(node)?.defs[0];
        const declaration = definition?.parent as Node | undefined;
        if (declaration?.type === 'ImportDeclaration') imports.add(declaration);
        return true;
      });
    }
    for (const { source, end } of imports) {
      this.text.appendLeft(end, `; import ${this.module.text.slice(source.start, end)};`);
    }
  }

  private replace(start: number, end: number, text: string): void {
    const after = isWordPart(text.at(-1)) && isWordPart(this.module.text[end]) ? ' ' : '';
    // `contentOnly` keeps what an outer call has put on either side.
    this.text.overwrite(start, end, this.spaceBefore(start) + text + after, { contentOnly: true });
  }

  private spaceBefore(offset: number): string {
    return isWordPart(this.module.text[offset - 1]) ? ' ' : '';
  }
}

/**
 * Whether the call's result is used, as in `log.info().then`. Such a call cannot be replaced with a
 * `void` expression, because `void` would apply to the whole chain.
 */
export function isChainedOn(module: Module, call: CallExpression): boolean {
  let operand: Node = call;
  for (const parent of module.ancestorsOf(call)) {
    if (parent.type === 'ParenthesizedExpression') return false;
    if (!isWrapper(parent)) {
      const slots = parent as Partial<Record<'object' | 'callee' | 'tag' | 'left', Node>>;
      const isPower = parent.type === 'BinaryExpression' && parent.operator === '**';
      return [slots.object, slots.callee, slots.tag, isPower && slots.left].includes(operand);
    }
    operand = parent;
  }
  return false;
}

/** Whether an argument has no side effects and costs less to evaluate than a level check. */
function isCheap(argument: Node): boolean {
  const node = unwrap(argument);
  if (node.type === 'TemplateLiteral') return node.expressions.length === 0;
  return node.type === 'Literal' || node.type === 'Identifier' || isFunction(node);
}

function isType(node: Node, parent: Node): boolean {
  const slots = parent as Partial<Record<'typeAnnotation' | 'typeArguments' | 'returnType', Node>>;
  return [slots.typeAnnotation, slots.typeArguments, slots.returnType].includes(node);
}

function isWordPart(character = ''): boolean {
  return /[\w$]/.test(character);
}
