import { analyze, type Variable } from '@typescript-eslint/scope-manager';
import {
  parseSync,
  visitorKeys,
  type AssignmentExpression,
  type CallExpression,
  type Class,
  type Node,
  type Program,
} from 'oxc-parser';
import { isClass, walk } from './syntax.js';

export type { Variable };

/** One parsed file, with its scopes. */
export class Module {
  readonly program: Program;
  /** Why the file cannot be parsed. If set, nothing else here can be relied on. */
  readonly error: string | undefined;
  readonly isTypeScript: boolean;
  /** In the order of the source, outer calls first. */
  readonly calls: CallExpression[] = [];
  readonly classes: Class[] = [];
  /** Every `a.b = c`. */
  readonly memberAssignments: AssignmentExpression[] = [];
  private readonly parents = new Map<Node, Node | undefined>();
  private variables: Map<unknown, Variable> | undefined;
  private lineStarts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {
    this.isTypeScript = /\.[cm]?tsx?$/.test(file);
    const lang = !this.isTypeScript ? 'jsx' : file.endsWith('x') ? 'tsx' : 'ts';
    // The scope analysis needs the TypeScript form of the syntax tree, even for JavaScript.
    const options = { lang, astType: 'ts', range: true } as const;
    let parsed = parseSync(file, text, { ...options, sourceType: 'module' });
    if (parsed.errors.length > 0) {
      const script = parseSync(file, text, { ...options, sourceType: 'commonjs' });
      if (script.errors.length === 0) parsed = script;
    }
    this.program = parsed.program;
    this.error = parsed.errors[0]?.message;
    walk(this.program, (node, parent) => {
      this.parents.set(node, parent);
      if (node.type === 'CallExpression') this.calls.push(node);
      else if (isClass(node)) this.classes.push(node);
      else if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression') {
        this.memberAssignments.push(node);
      }
    });
  }

  parentOf(node: Node): Node | undefined {
    return this.parents.get(node);
  }

  /** The nodes around `node`, inside out. */
  *ancestorsOf(node: Node): Generator<Node> {
    for (let next = this.parentOf(node); next; next = this.parentOf(next)) yield next;
  }

  /** The variable that an identifier declares or refers to; `undefined` for a global. */
  variableOf(identifier: Node): Variable | undefined {
    return (this.variables ??= this.resolveVariables()).get(identifier);
  }

  textOf(node: Node): string {
    return this.text.slice(node.start, node.end);
  }

  /** Lines count from 1 and columns from 0, as in source map libraries. */
  positionOf(offset: number): { line: number; column: number } {
    const starts = (this.lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
    ]);
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) };
  }

  private resolveVariables(): Map<unknown, Variable> {
    const { scopes } = analyze(this.program as never, {
      childVisitorKeys: visitorKeys,
      lib: [],
      sourceType: 'module',
    });
    const variables = new Map<unknown, Variable>();
    for (const variable of scopes.flatMap((scope) => scope.variables)) {
      for (const identifier of variable.identifiers) variables.set(identifier, variable);
      for (const { identifier } of variable.references) variables.set(identifier, variable);
    }
    return variables;
  }
}
