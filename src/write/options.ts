import type { Class } from '../model/types.js';
import type { XmlNameLike } from '../xml/writer.js';

/** Which element an instance is written as. */
export interface WriteOptions {
  /** The element's name, in place of the class's `@XmlRoot`. */
  rootName?: XmlNameLike;
  /** The class to write the value as. A plain object needs it. */
  type?: Class;
  /**
   * Written as `xsi:schemaLocation`: one location for the element's namespace, or pairs of both. It
   * replaces what `@XmlRoot` or the document that was read gave, and `''` writes none.
   */
  schemaLocation?: string;
  /** Handed to converters and hooks. */
  userContext?: unknown;
}
