/** What is known about a value or a type at build time. An unknown value is `undefined`. */
export interface StaticValue {
  /** Set if the value is a method of a logger or a function of `@log/debug`. */
  readonly callee?: { readonly of: 'logger' | 'debug'; readonly name: string };
  /** Returns the value of one of its properties. */
  readonly member?: (name: string) => StaticValue | undefined;
  /** Returns the result of calling it. */
  readonly result?: () => StaticValue | undefined;
  /** Returns an instance of this class or type. */
  readonly instance?: () => StaticValue | undefined;
}

export const LOGGER: StaticValue = {
  member: (name) =>
    name === 'child' || name === 'getLogger' ? LOGGER_FACTORY : { callee: { of: 'logger', name } },
};

const LOGGER_FACTORY: StaticValue = { result: () => LOGGER };

/** What `@InjectLogger()` evaluates to. */
export const LOGGER_INJECTION: StaticValue = {};

/** `null` or `undefined`, which a variable may hold before it holds a logger. */
export const NULLISH: StaticValue = {};

function namespace(members: Record<string, StaticValue>): StaticValue {
  return { member: (name) => (Object.hasOwn(members, name) ? members[name] : undefined) };
}

export const PACKAGES: ReadonlyMap<string, StaticValue> = new Map([
  [
    '@log/core',
    namespace({
      log: LOGGER,
      getLogger: LOGGER_FACTORY,
      createLogger: LOGGER_FACTORY,
      writeLog: { callee: { of: 'logger', name: 'writeLog' } },
      Logger: { instance: () => LOGGER },
    }),
  ],
  [
    '@log/debug',
    namespace({
      check: { callee: { of: 'debug', name: 'check' } },
      here: { callee: { of: 'debug', name: 'here' } },
      milestone: { callee: { of: 'debug', name: 'milestone' } },
    }),
  ],
  ['@log/nestjs', namespace({ InjectLogger: { result: () => LOGGER_INJECTION } })],
]);

/** Returns the value that all `items` share, ignoring `NULLISH`. If they differ, it is unknown. */
export function commonValue<Item>(
  items: Iterable<Item>,
  evaluate: (item: Item, soFar: StaticValue | undefined) => StaticValue | undefined,
): StaticValue | undefined {
  let shared: StaticValue | undefined;
  for (const item of items) {
    const staticValue = evaluate(item, shared);
    if (staticValue === NULLISH) continue;
    if (staticValue === undefined || (shared !== undefined && staticValue !== shared))
      return undefined;
    shared = staticValue;
  }
  return shared ?? NULLISH;
}
