export type {
  ConverterMapping,
  DateMapping,
  GenerateConfig,
  TypeMapping,
} from './config/config.js';
export { generateClasses, type GenerateOptions } from './generate.js';
export { loadSchema, type LoadSchemaOptions } from './load-schema.js';
export type { SchemaAnswer, SchemaOptions, SchemaRequest } from './load/gather.js';
export type { MappedDateOptions } from './mapped/exact-date.js';
export {
  decorateLater,
  mapType,
  schemaContext,
  xs11,
  xsdPattern,
  type EmbeddedSchemas,
} from './runtime.js';
export { inferClasses, type InferOptions } from './infer/infer.js';
export { generateSchema } from './xsd/generate-xsd.js';
export type { XPathSupport } from './xpath/support.js';
export type { Xs11 } from './xs11.js';
