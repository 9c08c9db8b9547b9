import { z } from 'zod';
import { createConfigSchema } from './config-schema.js';

type JsonSchema = z.core.JSONSchema.BaseSchema;

const VARIABLE: JsonSchema = { type: 'string', pattern: '\\$\\{' };

/** The JSON Schema for editors. Draft 7 is the one that they all read. */
export function jsonSchema(): JsonSchema {
  const { schema, parts } = createConfigSchema();
  for (const [id, part] of Object.entries(parts)) z.globalRegistry.add(part, { id });
  const { $schema, ...rest } = z.toJSONSchema(schema, {
    target: 'draft-7',
    override({ jsonSchema: part, zodSchema }) {
      if (isNarrow(zodSchema) || (zodSchema._zod.def.type === 'string' && part.pattern))
        allowVariable(part);
    },
  });
  return { $schema, title: '@log configuration', ...rest };
}

function isNarrow({ _zod: { def } }: z.core.$ZodTypes): boolean {
  return /^(?:number|boolean|enum)$/.test(def.type);
}

function allowVariable(part: JsonSchema): void {
  const { description, ...narrow } = part;
  for (const key of Object.keys(narrow)) delete part[key];
  Object.assign(part, { description, anyOf: [narrow, VARIABLE] });
}
