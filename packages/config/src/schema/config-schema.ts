import { LOGGER_RULES } from '@log/core/extend';
import { FORMAT_NAMES } from '@log/core/internal';
import { z } from 'zod';
import { summaryOf, type BuiltInType } from './built-in-type.js';
import { formatTypes } from './format-types.js';
import { schemaFromRule } from './options-from-rules.js';
import { customSinkOptions, sinkTypes, type References } from './sink-types.js';
import * as value from './values.js';

/** The names of the types that a program adds. */
export interface CustomTypes {
  readonly sinks: readonly string[];
  readonly formats: readonly string[];
}

/** The schema of a configuration file. Both the validation and the JSON Schema come from it. */
export interface ConfigSchema {
  readonly schema: z.ZodType;
  /** The built-in types. Each is also listed under the name of its function, such as `fileSink`. */
  readonly sinks: ReadonlyMap<string, BuiltInType>;
  readonly formats: ReadonlyMap<string, BuiltInType>;
  /** The schemas that are used in several places, by their names in the JSON Schema. */
  readonly parts: Readonly<Record<string, z.ZodType>>;
}

export interface Definition extends Record<string, unknown> {
  readonly type: string;
}

/** The name of a sink or format, or an inline definition. */
export type Reference = string | Definition;

/** A configuration that has passed validation. */
export interface Configuration {
  readonly levels?: Record<string, number>;
  readonly sinks?: Reference[] | Record<string, Definition | false>;
  readonly formats?: Record<string, Definition>;
  readonly categories?: Record<string, { sinks?: Reference[]; additive?: boolean }>;
  readonly redact?: boolean | { keys?: string[]; paths?: string[]; patterns?: string[] };
  readonly fields?: object;
  readonly callSite?: boolean | string;
  readonly systemReport?: boolean;
  readonly limits?: object;
  readonly env?: boolean;
}

export function createConfigSchema(custom: CustomTypes = { sinks: [], formats: [] }): ConfigSchema {
  const formatName = z
    .string()
    .trim()
    .meta({ examples: [...FORMAT_NAMES] });
  const references: References = {
    sink: value.either(
      'the name of a sink, or a sink',
      z.string().trim(),
      z.lazy(() => sink),
    ),
    format: value.either(
      'the name of a format, or a format',
      formatName,
      z.lazy(() => format),
    ),
  };
  const sinks = byName(sinkTypes(references), custom.sinks);
  const formats = byName(formatTypes(references.format), custom.formats);
  const sink = definitionOf(sinks, custom.sinks, customSinkOptions(references));
  const format = definitionOf(formats, custom.formats, {});
  return {
    schema: fileSchema(sink, format, references),
    sinks,
    formats,
    parts: { sink, format, sinkOrName: references.sink, formatOrName: references.format },
  };
}

function byName(
  types: Readonly<Record<string, BuiltInType>>,
  custom: readonly string[],
): Map<string, BuiltInType> {
  const entries = Object.entries(types);
  const aliases = entries.map(([, builtInType]) => [builtInType.from[1], builtInType] as const);
  return new Map(
    [...entries, ...aliases].filter(
      ([name, { yieldsToCustom }]) => !(yieldsToCustom && custom.includes(name)),
    ),
  );
}

/** The schema of `{ type, ... }`. Its error for an unknown type lists the known types. */
function definitionOf(
  builtIn: ReadonlyMap<string, BuiltInType>,
  custom: readonly string[],
  customOptions: value.Shape,
): z.ZodType {
  const namesOf = (builtInType: BuiltInType): string[] =>
    [...builtIn.keys()].filter((name) => builtIn.get(name) === builtInType);
  const builtInTypes = [...new Set(builtIn.values())];
  const added = custom.filter((name) => !builtIn.has(name));
  const choices = [
    ...builtInTypes.map((builtInType) => {
      const first = Object.fromEntries(builtInType.first ? [builtInType.first] : []);
      const type = z.literal(namesOf(builtInType)).describe(summaryOf(builtInType));
      return value.options({ type, ...first }, builtInType.options);
    }),
    ...added.map((name) => value.options({ type: z.literal(name) }, customOptions).loose()),
  ];
  const names = [...builtInTypes.map((builtInType) => namesOf(builtInType)[0]), ...added];
  const union = z.discriminatedUnion('type', choices as [z.ZodObject], {
    error: ({ code }) => (code === 'invalid_union' ? names.join() : 'a map with a "type"'),
  });
  return z.preprocess(withTrimmedType, union);
}

function withTrimmedType(definition: unknown): unknown {
  const { type } = Object(definition) as { type?: unknown };
  return typeof type === 'string' ? { ...(definition as object), type: type.trim() } : definition;
}

function fileSchema(sink: z.ZodType, format: z.ZodType, references: References): z.ZodType {
  const category = value.options(
    {},
    {
      level: value.level,
      sinks: value.listOf(references.sink).describe('Sinks on top of those that it inherits.'),
      additive: value.boolean.describe('false keeps its records from the sinks above it.'),
    },
  );
  const redaction = value.options(
    {},
    {
      keys: value.listOf(value.text).describe('Names to mask at any depth.'),
      paths: value.listOf(value.text).describe('Places to mask, such as user.ssn.'),
      patterns: value
        .listOf(value.text)
        .describe('Text to mask: email, card, credentials, or /expression/flags.'),
    },
  );
  return value.options(
    {},
    {
      $schema: value.exactText,
      version: z
        .preprocess(
          value.toNumber,
          z.literal(1, { error: '1, the only version that this release reads' }),
        )
        .describe('The version of this file format.'),
      level: value.level.describe('A level, or a spec such as warn,db=debug,net=~notice.'),
      levels: schemaFromRule('levels', LOGGER_RULES.levels).describe(
        'Levels of your own, such as audit: 45.',
      ),
      categories: value
        .mapOf(value.either('a level, or a map of options', value.level, category))
        .describe('Settings by dotted name. "default" is the root.'),
      sinks: value
        .either(
          'a list of sinks, or a map of them by name',
          value.listOf(references.sink),
          value.mapOf(value.either('a map with a "type", or false', sink, value.no)),
        )
        .describe(
          "The root's sinks, or sinks by name. The root gets those that nothing else names.",
        ),
      formats: value.mapOf(format).describe('Formats by name, for the "format" of a sink.'),
      fields: value.mapOf(z.unknown()).describe('Fields for every record.'),
      redact: value
        .either('true, false or a map of rules', value.boolean, redaction)
        .describe('Rules on top of the default ones, or false for no redaction.'),
      callSite: value
        .either('true, false or a level', value.boolean, value.level)
        .describe('Adds src to every record, or to those of this level and above.'),
      systemReport: value.boolean.describe('Logs the system report once, whatever the level.'),
      limits: schemaFromRule('limits', LOGGER_RULES.limits).describe(
        'Bounds on one record: nesting, and bytes.',
      ),
      env: value.boolean.describe('false ignores LOG_LEVEL.'),
    },
  );
}
