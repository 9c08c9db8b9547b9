/** What the plugin knows of a value or a type. Of almost all it knows nothing: `undefined`. */
export interface StaticValue {
  /** It is the logger's method, or the function of `@log/debug`, of this name. */
  readonly callee?: { readonly of: 'logger' | 'debug'; readonly name: string };
  /** What a property of it is. */
  readonly member?: (name: string) => StaticValue | undefined;
  /** What a call of it returns. */
  readonly result?: () => StaticValue | undefined;
  /** What a value of this class or type is. */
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

/** The meaning that all of `items` have, `NOTHING` aside. One that differs makes it unknown. */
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
