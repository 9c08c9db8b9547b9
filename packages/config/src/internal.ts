// What logctl needs. It is outside the compatibility promise: any release may change it.

export * from './tree/category.js';
export * from './control/client.js';
export * from './control/protocol.js';
export * from './files/as-data.js';
export * from './inspect.js';
export { planRedaction } from './plan/redaction.js';
export { jsonSchema } from './schema/json-schema.js';
export { ConfigError, formatLocation, problemLines } from './errors/problems.js';
export * from './errors/suggest.js';
