// eslint-disable-next-line no-control-regex -- these are the characters to escape
const NEEDS_ESCAPE = /[\0-\x1f\\\x7f-\x9f\ud800-\udfff]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\f': '\\f',
  '\r': '\\r',
  '\\': '\\\\',
};

/** Shows JSON's kinds of data as Node.js does, so that `%o` gives the same message everywhere. */
export function inspectData(data: unknown): string {
  if (typeof data === 'string') return quoteText(data);
  if (typeof data !== 'object' || data === null) return Object.is(data, -0) ? '-0' : String(data);
  if (Array.isArray(data)) return enclose('[', data.map(inspectData), ']');
  const members = Object.entries(data).map(([name, value]) => {
    return `${nameText(name)}: ${inspectData(value)}`;
  });
  return enclose('{', members, '}');
}

function enclose(open: string, items: readonly string[], close: string): string {
  return items.length === 0 ? open + close : `${open} ${items.join(', ')} ${close}`;
}

function nameText(name: string): string {
  if (name === '__proto__') return "['__proto__']";
  return /^[a-zA-Z_]\w*$/.test(name) ? name : quoteText(name);
}

/** Takes the first kind of quotation mark that the text does not hold, or else escapes `'`. */
function quoteText(text: string): string {
  const escaped = text.replace(NEEDS_ESCAPE, escapeCharacter);
  const marks = text.includes('${') ? ["'", '"'] : ["'", '"', '`'];
  const mark = marks.find((candidate) => !text.includes(candidate));
  return mark ? mark + escaped + mark : `'${escaped.replaceAll("'", "\\'")}'`;
}

function escapeCharacter(character: string): string {
  const hex = character.charCodeAt(0).toString(16);
  if (hex.length === 4) return `\\u${hex}`;
  return SHORT_ESCAPES[character] ?? `\\x${hex.toUpperCase().padStart(2, '0')}`;
}
