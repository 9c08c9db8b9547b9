import { show } from '@log/core/internal';
import { Composer, isAlias, isMap, isScalar, Lexer, LineCounter, Parser } from 'yaml';
import type { CST, ParsedNode, Scalar as YamlScalar, YAMLError, YAMLMap } from 'yaml';
import { configError, type SourceLocation } from '../errors/problems.js';
import type { ConfigNode, Scalar } from './config-node.js';
import { MAX_FILE_BYTES } from './read-text.js';

const MAX_DEPTH = 32;
const TOO_DEEP = `values nest more than ${MAX_DEPTH} deep`;
const MAX_TOKENS = 100_000;
const MAX_VALUES = 100_000;
const QUOTES_HINT = 'text that holds "{", such as "${NAME}" or a pattern, needs quotes here';

/** Parses YAML, and so also JSON. The result holds only maps, lists and scalars. */
export function parseYaml(text: string, file: string): ConfigNode {
  const lines = new LineCounter();
  const locationOf = (offset: number): SourceLocation => {
    const { line, col } = lines.linePos(offset);
    return { file, line, column: col };
  };
  // The library's own check of the keys takes quadratic time.
  const composer = new Composer({ schema: 'core', resolveKnownTags: false, uniqueKeys: false });
  const [document, second] = composer.compose(tokensOf(text, lines, locationOf), true, text.length);
  // Only the first error is reported, because the later ones usually follow from it.
  const error = document?.errors[0] ?? document?.warnings[0];
  if (error !== undefined) {
    const location = locationOf(Math.min(error.pos[0], text.trimEnd().length));
    throw configError(location, explain(error, text.split('\n')[(location.line ?? 1) - 1] ?? ''));
  }
  if (second !== undefined) {
    throw configError(
      locationOf(second.range[0]),
      'a second document starts here; there may be only one',
    );
  }
  return new AliasExpander(locationOf).read(document?.contents ?? null, locationOf(0));
}

/**
 * Yields the tokens. Throws on input that would overflow the composer's stack or block for seconds.
 */
function* tokensOf(
  text: string,
  lines: LineCounter,
  locationOf: (offset: number) => SourceLocation,
): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  let count = 0;
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === 'error') return;
    }
    if (++count > MAX_TOKENS)
      throw configError(locationOf(parser.offset), 'the file has more than 100,000 tokens');
    if (parser.stack.length > MAX_DEPTH + 1) throw configError(locationOf(parser.offset), TOO_DEEP);
  }
  yield* parser.end();
}

/** Replaces the comments in JSON with spaces, so that lines and columns do not move. */
export function withoutJsonComments(text: string): string {
  return text.replace(/"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'|\/\/.*|\/\*[^]*?(?:\*\/|$)/g, (match) =>
    match.startsWith('/') ? match.replace(/[^\n]/g, ' ') : match,
  );
}

/** Text copied from a web page has no-break spaces where YAML needs plain ones. */
export function withPlainSpaces(text: string): string {
  return text.replace(/^[ \u00a0-]*(?:[^\s:]+:\u00a0+)?/gm, (start) =>
    start.replaceAll('\u00a0', ' '),
  );
}

function explain({ code, message }: YAMLError, line: string): string {
  if (code === 'TAG_RESOLVE_FAILED') return `${message}; a file holds plain data only`;
  if (code === 'BAD_DQ_ESCAPE') return `${message}; write "\\\\" or "/" in a path`;
  if (/^[^"'#]*(?:\$\{|\{\w+[:}])/.test(line)) return `${message}; ${QUOTES_HINT}`;
  return message;
}

/** Expands YAML aliases, with limits so that a small file cannot expand into a huge one. */
class AliasExpander {
  private readonly anchors = new Map<string, Anchored | undefined>();
  private values = 0;
  private characters = 0;
  private depth = 0;

  constructor(private readonly locationOf: (offset: number) => SourceLocation) {}

  read(source: ParsedNode | null, location: SourceLocation): ConfigNode {
    if (source === null) return { location, value: null };
    if (isAlias(source)) return this.follow(source.source, location);
    const { values, characters } = this;
    // The anchor is unset while its value is read, because an alias inside it would be circular.
    if (source.anchor) this.anchors.set(source.anchor, undefined);
    this.depth++;
    const value = isScalar(source)
      ? scalarOf(source)
      : isMap(source)
        ? this.readMap(source)
        : source.items.map((item) => this.read(item, this.locationOf(item.range[0])));
    this.depth--;
    this.count(1, typeof value === 'string' ? value.length : 0, location);
    if (source.anchor) {
      const size = { values: this.values - values, characters: this.characters - characters };
      this.anchors.set(source.anchor, { value, ...size });
    }
    return { location, value };
  }

  private readMap({ items }: YAMLMap.Parsed): Map<string, ConfigNode> {
    const own = new Map<string, ConfigNode>();
    const inherited: ConfigNode[] = [];
    for (const { key, value } of items) {
      const location = this.locationOf(key.range[0]);
      if (!isScalar(key)) throw configError(location, `a key must be plain text; ${QUOTES_HINT}`);
      const name = key.source.trim();
      this.count(0, name.length, location);
      const member = this.read(value, location);
      const earlier = own.get(name)?.location.line;
      if (earlier)
        throw configError(location, `${show(name)} is given twice, first on line ${earlier}`);
      if (name === '__proto__') throw configError(location, '"__proto__" cannot be a key');
      if (name !== '<<') own.set(name, member);
      else inherited.push(...(Array.isArray(member.value) ? member.value : [member]));
    }
    for (const { value, location } of inherited) {
      if (!(value instanceof Map))
        throw configError(location, '"<<" takes a map, or a list of maps');
      for (const [name, member] of value) if (!own.has(name)) own.set(name, member);
    }
    return own;
  }

  private follow(name: string, location: SourceLocation): ConfigNode {
    const anchored = this.anchors.get(name);
    if (anchored === undefined) {
      throw configError(
        location,
        `the alias ${show(`*${name}`)} needs a whole value marked ${show(`&${name}`)} above it`,
      );
    }
    this.count(anchored.values, anchored.characters, location);
    if (this.depth + depthOf(anchored.value) > MAX_DEPTH) {
      throw configError(location, TOO_DEEP);
    }
    return { location, value: anchored.value };
  }

  private count(values: number, characters: number, location: SourceLocation): void {
    this.values += values;
    this.characters += characters;
    if (this.values > MAX_VALUES || this.characters > MAX_FILE_BYTES) {
      throw configError(
        location,
        'with its aliases written out, the file has more than 100,000 values or 1 MB',
      );
    }
  }
}

interface Anchored {
  readonly value: ConfigNode['value'];
  readonly values: number;
  readonly characters: number;
}

function depthOf(value: ConfigNode['value']): number {
  if (typeof value !== 'object' || value === null) return 1;
  return 1 + [...value.values()].reduce((max, member) => Math.max(max, depthOf(member.value)), 0);
}

/** Keeps digits as a string if a number would lose some: `0640`, a postal code, a long id. */
function scalarOf({ value, source }: YamlScalar.Parsed): Scalar {
  const isLossy = /^0[\do]/.test(source) || (/^\d+$/.test(source) && !Number.isSafeInteger(value));
  return isLossy ? source : (value as Scalar);
}
