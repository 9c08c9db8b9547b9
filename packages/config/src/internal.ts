// What logctl needs. It is outside the compatibility promise: any release may change it.

export * from './category.js';
export * from './control/client.js';
export * from './control/protocol.js';
export * from './files/as-data.js';
export * from './inspect.js';
export { planRedaction } from './plan/redaction.js';
export { jsonSchema } from './schema/json-schema.js';
export { ConfigError, formatLocation, problemLines } from './problems.js';
export * from './suggest.js';
