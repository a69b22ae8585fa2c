import { remember } from '../model/facts.js';
import type { ClassPlan, NodePlan } from '../plan/plan.js';

/** Notes the element of an instance whose class does not imply it, as with `xsi:type` on a root. */
export function noteElement(node: NodePlan, classPlan: ClassPlan, instance: object): void {
  const { binding, family, name } = node;
  const { declared } = family!;
  const named = binding.nodes.includes(node);
  const standsForRoot = !named && declared.model.root?.name.local === name.local;
  const unclear =
    classPlan === declared ? standsForRoot && binding.nodes.length > 0 : named || standsForRoot;
  if (unclear) rememberElement(instance, node);
}

export function rememberElement(instance: object, node: NodePlan): void {
  const { binding, family } = node;
  const { namespace, local, prefix } = node.name;
  remember(instance).element = {
    name: { namespace, local, prefix },
    declared: family!.declared.model.type,
    field: binding.field,
    global: !binding.nodes.includes(node),
  };
}
