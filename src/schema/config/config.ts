import type { MappedDateOptions } from '../mapped/exact-date.js';

/** A converter that a module of yours exports. */
export interface ConverterMapping {
  /** The name of the export, or `default`. */
  readonly converter: string;
  /** The module, as the generated files are to import it. */
  readonly from: string;
}

/** `Date`, with its options. */
export interface DateMapping extends MappedDateOptions {
  readonly type: 'Date';
}

/** What a type is mapped to. A string is `string`, `number`, `bigint`, `boolean`, `Date` or the name of a simple type. */
export type TypeMapping = string | DateMapping | ConverterMapping;

/** The content of a configuration file for `generate`. Keys are the names that the schema uses. */
export interface GenerateConfig {
  /** For editors. */
  readonly $schema?: string;
  /** By type or field, such as `xs:decimal`, `Amount` or `Order/@id`, what its values become. */
  readonly types?: Readonly<Record<string, TypeMapping>>;
  /** By type or element, the name of its class. */
  readonly classes?: Readonly<Record<string, string>>;
  /** By element or attribute, such as `Invoice/@id`, the name of its field. */
  readonly fields?: Readonly<Record<string, string>>;
  /** By namespace, the file name of its module, with no ending. */
  readonly modules?: Readonly<Record<string, string>>;
  /** Spells classes, fields or both as the schema does. Default `false`. */
  readonly keepSpelling?: boolean | 'classes' | 'fields';
  /** Gives each namespace's module its own names, so that versions of one message can stand side by side. Default `false`. */
  readonly separateModules?: boolean;
  /** The version of XML Schema to apply, unless the option or the flag gives one. */
  readonly xsdVersion?: '1.0' | '1.1';
}
