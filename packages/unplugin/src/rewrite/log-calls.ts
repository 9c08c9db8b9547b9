import type { LevelTable } from '@log/core/internal';
import type { CallExpression, Node } from 'oxc-parser';
import type { Module } from '../source/module.js';
import type { Origin, OriginalPosition } from '../source/origin.js';
import { calledName, isFunction, nameOf, stringValue, unwrap } from '../source/syntax.js';
import type { TraceSession } from '../trace/session.js';
import { LOGGER } from '../trace/static-value.js';

/** `'level'` is a level method such as `info`. Each other kind is the function of that name. */
export type Kind = 'level' | 'log' | 'writeLog' | 'check' | 'here' | 'milestone';

interface Traced {
  readonly kind: Kind;
  /** `undefined` where the level is not known until the program runs. */
  readonly level: { readonly name: string; readonly value: number } | undefined;
  /** Whether the callee is `logger.method`, so that a guard can call `logger.isLevelEnabled`. */
  readonly hasLogger: boolean;
}

export interface CallSite {
  readonly file: string;
  readonly line: number;
  readonly function: string | undefined;
  readonly condition: string | undefined;
}

export interface LogCall extends Traced {
  readonly node: CallExpression;
  /** It is `undefined` if the call's position in the original source is not known. */
  readonly site: CallSite | undefined;
}

const NAMES = /\b(?:trace|debug|info|notice|warn|error|fatal|log|writeLog|check|here|milestone)\b/;

/** A quick text search that avoids parsing files without log calls. */
export function mayHoldLogCalls(code: string, levels: LevelTable): boolean {
  return NAMES.test(code) || levels.custom.some(({ name }) => code.includes(name));
}

/** Finds the calls in a module that write a record. */
export class CallFinder {
  private readonly callsByPosition = new Map<Module, Map<string, CallExpression>>();

  constructor(
    private readonly session: TraceSession,
    private readonly levels: LevelTable,
  ) {}

  find(module: Module, originOf: () => Origin | undefined): LogCall[] {
    return module.calls.flatMap((node) => {
      if (!this.isWorthTracing(module, node)) return [];
      const location = originOf()?.originalPositionOf(calledName(node).start);
      // Compiled code has lost its types and decorators, so the original source is traced too.
      const written = (location && this.originalCallOf(node, location)) ?? { module, node };
      const traced =
        this.trace(module, node) ??
        (written.node === node ? undefined : this.trace(written.module, written.node));
      if (traced === undefined) return [];
      const [condition] = traced.kind === 'check' ? written.node.arguments : [];
      const site = location && {
        file: location.file,
        line: location.line,
        function: enclosingFunctionName(written.module, written.node),
        condition: condition && written.module.textOf(condition),
      };
      return { ...traced, node, site };
    });
  }

  /** A cheap test that avoids following every call into the files that it imports. */
  private isWorthTracing(module: Module, call: CallExpression): boolean {
    const callee = unwrap(call.callee);
    if (this.kindOf(calledName(call).name)) return true;
    if (callee.type !== 'Identifier') return false;
    const declaration = module.variableOf(callee)?.defs[0]?.node as Node | undefined;
    if (declaration?.type === 'ImportSpecifier') return !!this.kindOf(nameOf(declaration.imported));
    if (declaration?.type !== 'VariableDeclarator' || !declaration.init) return false;
    const { id, init } = declaration;
    return id.type === 'ObjectPattern' || unwrap(init).type === 'MemberExpression';
  }

  private kindOf(name = ''): Kind | undefined {
    if (name === 'log' || name === 'writeLog' || isDebugHelper(name)) return name;
    return this.levels.find(name)?.name === name && name !== 'silent' ? 'level' : undefined;
  }

  private trace(module: Module, call: CallExpression): Traced | undefined {
    const { of, name } = this.session.start(module).value(call.callee)?.callee ?? {};
    const kind = this.kindOf(name);
    if (!kind || (of === 'debug') !== isDebugHelper(kind)) return undefined;
    const level = {
      level: name,
      log: stringValue(call.arguments[0]),
      writeLog: 'info',
      check: undefined,
      here: undefined,
      milestone: undefined,
    }[kind];
    const { callee } = call;
    const hasLogger =
      callee.type === 'MemberExpression' &&
      this.session.start(module).value(callee.object) === LOGGER;
    return { kind, level: this.levels.find(level), hasLogger };
  }

  /** The call in the original source that `call` was compiled from. */
  private originalCallOf(
    call: CallExpression,
    { module, line, column }: OriginalPosition,
  ): { module: Module; node: CallExpression } | undefined {
    if (module === undefined) return undefined;
    let calls = this.callsByPosition.get(module);
    if (calls === undefined) {
      const entries = module.calls.map((node) => {
        const { name, start } = calledName(node);
        const position = module.positionOf(start);
        return [`${position.line}:${position.column}:${name}`, node] as const;
      });
      this.callsByPosition.set(module, (calls = new Map(entries)));
    }
    const node = calls.get(`${line}:${column}:${calledName(call).name}`);
    return node && { module, node };
  }
}

/** Whether `name` is a function of `@log/debug` that writes a record. */
function isDebugHelper(name: string): name is 'check' | 'here' | 'milestone' {
  return name === 'check' || name === 'here' || name === 'milestone';
}

/** The name of the nearest function around `node` that has one. */
function enclosingFunctionName(module: Module, node: Node): string | undefined {
  for (const ancestor of module.ancestorsOf(node)) {
    const name = isFunction(ancestor) ? definedName(module, ancestor) : undefined;
    if (name !== undefined) return name;
  }
  return undefined;
}

/** A function's or a class's own name, or that of what it is assigned to. */
function definedName(module: Module, node: Node): string | undefined {
  if ('id' in node && node.id) return nameOf(node.id);
  const [parent, , classNode] = module.ancestorsOf(node);
  switch (parent?.type) {
    case 'MethodDefinition':
      if (parent.kind === 'constructor') return classNode && definedName(module, classNode);
      return nameOf(parent.key, parent.computed);
    case 'Property':
    case 'PropertyDefinition':
      return nameOf(parent.key, parent.computed);
    case 'VariableDeclarator':
      return nameOf(parent.id);
    case 'AssignmentExpression':
    case 'AssignmentPattern': {
      const { left } = parent;
      return left.type === 'MemberExpression' ? nameOf(left.property, left.computed) : nameOf(left);
    }
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return definedName(module, parent);
    default:
      return undefined;
  }
}
