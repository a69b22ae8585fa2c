// Values that a field accepts in place of those that it reads.

import { isAnnotated } from '../model/declarations.js';
import { modelOf } from '../model/describe-class.js';
import { isAnyType, type ClassModel } from '../model/model.js';
import { sameName } from '../xml/names.js';
import type { NodePlan, ClassPlan } from '../plan/plan.js';

/** The class of a value, if that class has a root element. */
function rootedClass(value: unknown): ClassModel | undefined {
  const type: unknown = typeof value === 'object' ? value?.constructor : undefined;
  const model = isAnnotated(type) ? modelOf(type) : undefined;
  return model?.root && model;
}

function isRootOf({ root }: ClassModel, { name, binding }: NodePlan): boolean {
  const { namespace = '', local } = root!.name;
  return binding.kind === 'element' && sameName({ namespace, local }, name);
}

/** Of some elements, the one whose own class a value is of: the class that has it as its root. */
export function elementOfClass(nodes: readonly NodePlan[], value: unknown): NodePlan | undefined {
  const model = rootedClass(value);
  return model && nodes.find((node) => isRootOf(model, node));
}

/**
 * How to write an instance of an element's own class, or of another element of the same type, where
 * the field declares only the element's type. Such a class can have fields that the type lacks.
 */
export function asOwnClass(node: NodePlan, value: unknown): NodePlan | undefined {
  const model = rootedClass(value);
  if (!model) return undefined;
  const declared = node.family?.declared.model;
  const fits = declared ? model.aliasOf === declared.type : isRootOf(model, node);
  return fits ? node.binding.otherClass(model.type, node.name) : undefined;
}

/** For an element of `xs:anyType`, a string as the data of an element that holds just that text. */
export function asAnyType({ model, content }: ClassPlan, value: unknown): unknown {
  if (typeof value !== 'string' || !isAnyType(model) || !content.text) return value;
  return { [content.text.binding.field.key]: [value] };
}
