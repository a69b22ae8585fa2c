import type { OutName } from '../xml/output/markup.js';

/** Option keys by which a message format keeps binary values in parts beside the XML, as XOP does. */
export const FIND_PART = Symbol('findPart');
export const ADD_PART = Symbol('addPart');

/** The option key by which a message format adds attributes to an instance's element. */
export const ADD_ATTRIBUTES = Symbol('addAttributes');

export interface PartOptions {
  [ADD_ATTRIBUTES]?: readonly (readonly [OutName, string])[];
  /** The bytes that an `xop:Include` refers to. */
  [FIND_PART]?: (href: string) => Uint8Array | undefined;
  /** The reference to write in place of a binary value, or nothing to write it as base64. */
  [ADD_PART]?: (value: unknown, field: string) => string | undefined;
}
