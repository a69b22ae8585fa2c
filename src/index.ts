export {
  marshal,
  marshalStream,
  unmarshal,
  unmarshalEach,
  unmarshalStream,
} from './api/functions.js';
export { XmlContext, type XmlContextOptions } from './api/context.js';
export type { XmlConverters, XmlModule } from './plan/registry.js';
export type {
  BindOptions,
  InstanceOptions,
  MarshalOptions,
  MarshalStreamOptions,
  UnmarshalEachOptions,
  UnmarshalOptions,
  ValidationOptions,
  XmlData,
} from './api/options.js';
export { positionOf } from './api/positions.js';
export type { XmlAncestor, XmlRecords } from './read/records.js';

export {
  XmlAnyAttribute,
  XmlAnyElement,
  XmlAttribute,
  XmlChoice,
  XmlElement,
  XmlEntries,
  XmlGroup,
  XmlId,
  XmlIdRef,
  XmlMixed,
  XmlRoot,
  XmlSchemaAttribute,
  XmlText,
  XmlType,
} from './model/decorators.js';
export { decorate } from './model/decorate.js';
export { build } from './build/build.js';
export type { XmlInit } from './build/init.js';
export type { XmlInitRules } from './build/rules.js';
export type {
  XmlAlternative,
  XmlAnyAttributeOptions,
  XmlAnyElementOptions,
  XmlAttributeOptions,
  XmlChoiceOptions,
  XmlElementOptions,
  XmlEntriesOptions,
  XmlGroupOptions,
  XmlIdOptions,
  XmlIdRefOptions,
  XmlRootOptions,
  XmlTextOptions,
  XmlTypeOptions,
  XmlWildcard,
} from './model/options.js';
export type {
  Class,
  Later,
  ValueOf,
  XmlAnyValue,
  XmlClassDecorator,
  XmlFieldDecorator,
  XmlFieldType,
  XmlHooks,
} from './model/types.js';
export type { XmlCustom } from './api/custom.js';

export { xs } from './values/xs.js';
export { converters } from './values/converters.js';
export type { DateOptions } from './values/time-zone.js';
export type { Facets } from './values/facet-types.js';
export type { Converter, FormatContext, ParseContext, XmlValueType } from './values/simple-type.js';

export { handlers, type HandlerMachine, type HandlerOptions } from './api/handlers.js';
export type { HandlerBuilder, HandlerNode, NameMatcher } from './machine/handlers/builder.js';
export { XmlReader, type XmlReaderOptions, type XmlStreamReader } from './api/reader.js';
export { XmlWriter } from './api/writer.js';
export type { XmlNameLike } from './xml/writer.js';
export { parseTree, type XmlNode, type XmlTree } from './xml/tree.js';

export { events } from './xml/pipeline/constructors.js';
export { pipeline, stages, type XmlStage } from './xml/pipeline/stages.js';
export { parseSax, parseSaxStream, type SaxHandler } from './xml/pipeline/sax.js';
export { splitRecords, type SplitOptions, type XmlPart } from './xml/pipeline/split.js';
export type {
  XmlAttributeNode,
  XmlCdataEvent,
  XmlCommentEvent,
  XmlDeclarationEvent,
  XmlDoctypeEvent,
  XmlEndElementEvent,
  XmlEvent,
  XmlProcessingInstructionEvent,
  XmlStartElementEvent,
  XmlTextEvent,
} from './xml/events.js';

export type { XmlInput } from './xml/input/input.js';
export type { XmlSource } from './xml/input/source.js';
export type { XmlLimits } from './xml/limits.js';
export type { QName, XmlName } from './xml/names.js';
export type { InputOptions, XmlDtd, XmlProgress } from './xml/options.js';
export type { XmlOutputEncoding } from './xml/output/encode.js';
export type { OutputOptions } from './xml/output/options.js';
export {
  XmlBindingError,
  XmlError,
  XmlLimitError,
  XmlModelError,
  XmlSyntaxError,
  type XmlErrorCode,
  type XmlPosition,
  type XmlWarning,
} from './xml/errors.js';
export type { XmlPolicy } from './xml/policy.js';
