import { invalidOption, is } from '@log/core/extend';
import { reportToStderr, show } from '@log/core/internal';

/** A named debug flag. Reading `on` is the whole cost of a guard. */
export interface FlagState {
  readonly name: string;
  on: boolean;
  /** What decided `on`. Of these, the later wins. */
  source: 'default' | 'environment' | 'live';
}

/** Flags, by name or by a pattern with `*`, and what each is set to. The last match wins. */
type Switches = Map<string, boolean>;

/** Plain data, because each package has its own copy of this code, and all share one state. */
interface Flags {
  readonly declared: Map<string, { readonly state: FlagState; readonly byDefault: boolean }>;
  readonly environment: Switches;
  readonly live: Switches;
}

export const aFlagName = is.custom(
  'a name of letters, digits and _ . : / @ -, such as "db.queries"',
  (name) => typeof name === 'string' && /^[\p{L}\p{N}_@][\p{L}\p{N}_.:/@-]{0,127}$/u.test(name),
);

export const aFlagPattern = is.custom(
  `${aFlagName.accepts}, in which * stands for any text`,
  (name) => typeof name === 'string' && aFlagName.test(name.replaceAll('*', '_')),
);

/** The one state of the flag `name`. The first declaration gives the default. */
export function declareFlag(name: string, byDefault = false): Readonly<FlagState> {
  const { declared } = flags();
  let state = declared.get(name)?.state;
  if (state === undefined) {
    state = { name, ...resolve(name, byDefault) };
    declared.set(name, { state, byDefault });
  }
  return state;
}

/**
 * Switches a flag, or all that match a pattern, also those that are declared later.
 * `undefined` undoes the changes that `name` covers. It throws if an argument is wrong.
 */
export function setFlag(name: string, on: boolean | undefined): void {
  if (!aFlagPattern.test(name)) throw invalidOption('setFlag', 'name', aFlagPattern.accepts, name);
  if (on !== undefined && typeof on !== 'boolean') {
    throw invalidOption('setFlag', 'on', 'true, false or undefined', on);
  }
  const { declared, live } = flags();
  for (const earlier of live.keys()) if (matchesFlag(name, earlier)) live.delete(earlier);
  if (on !== undefined) live.set(name, on);
  for (const { state, byDefault } of declared.values()) {
    Object.assign(state, resolve(state.name, byDefault));
  }
}

/** Every flag that the program has declared or that was switched by its full name, by name. */
export function listFlags(): FlagState[] {
  const { declared, environment, live } = flags();
  return [...new Set([...declared.keys(), ...environment.keys(), ...live.keys()])]
    .filter((name) => !name.includes('*'))
    .sort()
    .map((name) => ({ name, ...resolve(name, declared.get(name)?.byDefault ?? false) }));
}

export function isFlagDeclared(name: string): boolean {
  return flags().declared.has(name);
}

/** A copy of what `setFlag` has switched, oldest first. */
export function liveSwitches(): Switches {
  return new Map(flags().live);
}

function flags(): Flags {
  const holder = globalThis as Record<symbol, Flags | undefined>;
  return (holder[Symbol.for('@log/flags/1')] ??= {
    declared: new Map(),
    environment: parseSwitches(process.env.LOG_FLAGS ?? ''),
    live: new Map(),
  });
}

/** Reads `sql,db.*,-db.pool`. A wrong entry is reported, and the others hold. */
function parseSwitches(text: string): Switches {
  const switches: Switches = new Map();
  for (const word of text.split(/[\s,]+/).filter(Boolean)) {
    const name = word.replace(/^[-~+]/, '');
    switches.delete(name);
    if (aFlagPattern.test(name)) switches.set(name, !/^[-~]/.test(word));
    else reportToStderr(`LOG_FLAGS: ${show(word)} is ignored; use ${aFlagPattern.accepts}`, {});
  }
  return switches;
}

function resolve(name: string, byDefault: boolean): Omit<FlagState, 'name'> {
  for (const source of ['live', 'environment'] as const) {
    const last = [...flags()[source]].findLast(([pattern]) => matchesFlag(pattern, name));
    if (last !== undefined) return { on: last[1], source };
  }
  return { on: byDefault, source: 'default' };
}

/** Not a RegExp, which many stars would make slow. */
export function matchesFlag(pattern: string, name: string): boolean {
  const [first = '', ...middle] = pattern.split('*');
  const last = middle.pop();
  if (last === undefined) return pattern === name;
  let next = first.length;
  for (const part of middle) {
    const place = name.indexOf(part, next);
    if (place < 0) return false;
    next = place + part.length;
  }
  return name.startsWith(first) && name.endsWith(last) && next <= name.length - last.length;
}
