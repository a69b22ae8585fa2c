import type { ClassPlan, NodePlan } from '../plan/plan.js';
import type { MarkupObserver } from '../xml/output/markup.js';
import type { ExtraAttribute } from './attributes.js';
import type { Item } from './items.js';
import type { TagExtras } from './tags.js';

/**
 * The seam on which the optional features of writing sit. One is made for each session. Every member
 * may be left out, and no two extensions have the same one.
 */
export interface WriteExtension {
  /** Attributes to add to the top element. */
  readonly attributes?: readonly ExtraAttribute[];
  /** Whether the top element is read as a whole document, though other elements are around it. */
  readonly whole?: boolean;
  /** Is told of all the markup of the top element. */
  readonly observer?: MarkupObserver;
  /** Writes the element of an instance about which something is remembered, and tells whether it did. */
  readonly instance?: (
    node: NodePlan,
    instance: object,
    item: Item | undefined,
    extras: TagExtras | undefined,
  ) => boolean;
  /** Whether it takes over the `xsi:type` of a subclass's start tag, which may need none. */
  readonly takesType?: (classPlan: ClassPlan) => boolean;
  /** The start tag of an instance that may be of a subclass has all its other attributes. */
  readonly tagFilled?: () => void;
  /** Writes something in place of a simple value's text, and tells whether it did. */
  readonly content?: (node: NodePlan, value: unknown) => boolean;
}
