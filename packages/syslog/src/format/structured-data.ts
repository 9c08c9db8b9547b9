import { escapeControls } from '@log/core/extend';

/** A parsed JSON line. */
export interface JsonLine {
  readonly time: string;
  readonly pid: number;
  readonly hostname: string;
  readonly logger?: string;
  readonly msg: string;
  readonly [field: string]: unknown;
}

export interface Parameter {
  readonly name: string;
  /** Not yet escaped. */
  readonly value: string;
}

const MAX_NAME = 32;
/** Printable ASCII but for `"`, `=` and `]`. */
const NAME = /^[!#-<>-\\^-~]{1,32}$/;
const NOT_IN_NAME = /[^!#-<>-\\^-~]/gu;
const NEEDS_NO_ESCAPE = /^[ !#-[^-~]*$/;

/** An id of one's own is a name, `@` and a private enterprise number. */
export function isElementId(id: unknown): boolean {
  return typeof id === 'string' && NAME.test(id) && /^[^@]+@\d+(?:\.\d+)*$/.test(id);
}

/** A parameter for each key that has no place in the header. What is not a string is JSON. */
export function parametersOf(line: JsonLine): Parameter[] {
  const parameters: Parameter[] = [];
  let renamed: Set<string> | undefined;
  for (const key in line) {
    if (key === 'time' || key === 'pid' || key === 'hostname' || key === 'msg') continue;
    const name = NAME.test(key) ? key : rename(key, line, (renamed ??= new Set()));
    const value = line[key];
    parameters.push({ name, value: typeof value === 'string' ? value : JSON.stringify(value) });
  }
  return parameters;
}

export function writeElement(id: string, parameters: readonly Parameter[]): string {
  let element = `[${id}`;
  for (const { name, value } of parameters) element += ` ${name}="${escapeValue(value)}"`;
  return `${element}]`;
}

function escapeValue(value: string): string {
  return NEEDS_NO_ESCAPE.test(value) ? value : escapeControls(value).replace(/["\\\]]/g, '\\$&');
}

/** Servers keep only one of two parameters of the same name, so the new name must be free. */
function rename(key: string, line: JsonLine, renamed: Set<string>): string {
  const stem = key.slice(0, MAX_NAME).replace(NOT_IN_NAME, '_') || '_';
  let name = stem;
  for (let number = renamed.size + 1; Object.hasOwn(line, name) || renamed.has(name); number++) {
    name = `${stem.slice(0, MAX_NAME - `~${number}`.length)}~${number}`;
  }
  renamed.add(name);
  return name;
}
