import type { Module } from '../source/module.js';
import type { CallSite } from './log-calls.js';

/** The key of a stamp, which `@log/core` reads with `Symbol.for`. */
export const STAMP_KEY = '@log/core/call-site';

/**
 * The declarations that rewritten calls need. They are appended to the file, so no line moves. They
 * use `var` and `function`, which are hoisted, because in an import cycle a module's functions can
 * run before its first statement.
 */
export class Footer {
  private readonly prefix: string;
  private readonly variables = new Set<string>();
  private readonly stampFactories = new Map<string, string>();

  constructor(module: Module) {
    let prefix = '_log$';
    while (module.text.includes(prefix)) prefix += '$';
    this.prefix = prefix;
  }

  /** A variable for a value that must be computed once but is needed twice in a row. */
  temporary(): string {
    return this.variable('held');
  }

  /** Returns an expression that creates the stamp of one call on first use, and then reuses it. */
  stamp({ file, line, function: name, condition }: CallSite): string {
    const factory =
      this.stampFactories.get(file) ?? `${this.prefix}stamp${this.stampFactories.size}`;
    this.stampFactories.set(file, factory);
    const site = JSON.stringify({ line, function: name });
    const rest = condition === undefined ? '' : `, ${JSON.stringify({ condition })}`;
    return `${this.variable(`site${this.variables.size}`)} ??= ${factory}(${site}${rest})`;
  }

  /** Returns the declarations. `withTypes` adds annotations, for a loader that type-checks them. */
  code(withTypes: boolean): string {
    const [any, optional] = withTypes ? [': any', '?: any'] : ['', ''];
    const variables = Array.from(this.variables, (name) => `\nvar ${name}${any};`);
    const factories = Array.from(this.stampFactories, ([file, factory]) => {
      const key = `globalThis.Symbol.for(${JSON.stringify(STAMP_KEY)})`;
      const site = `globalThis.Object.freeze({ file: ${JSON.stringify(file)}, ...site })`;
      const signature = `${factory}(site${any}, rest${optional})${any}`;
      return `\nfunction ${signature} { return { [${key}]: ${site}, ...rest }; }`;
    });
    return [...variables, ...factories].join('');
  }

  private variable(name: string): string {
    this.variables.add(this.prefix + name);
    return this.prefix + name;
  }
}
