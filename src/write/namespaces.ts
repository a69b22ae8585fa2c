import { XSI_NS } from '../xml/names.js';
import type { OutName } from '../xml/output/markup.js';
import type { Container, NodePlan } from '../plan/plan.js';

/** The namespaces that a model can write, known before any of it is written. */
export interface ModelNamespaces {
  readonly namespaces: ReadonlySet<string>;
  readonly preferred: ReadonlyMap<string, string>;
  /** Those whose prefix is `''`. */
  readonly unprefixed: readonly string[];
  /** Whether it has elements in no namespace, which a default namespace would get in the way of. */
  readonly unqualified: boolean;
}

const known = new WeakMap<NodePlan, ModelNamespaces>();

export function namespacesOf(root: NodePlan): ModelNamespaces {
  let namespaces = known.get(root);
  if (!namespaces) known.set(root, (namespaces = explore(root)));
  return namespaces;
}

function explore(root: NodePlan): ModelNamespaces {
  const namespaces = new Set<string>();
  const preferred = new Map<string, string>();
  const containers = new Set<Container>();
  let unqualified = false;
  const note = ({ namespace, prefix }: OutName, isElement: boolean): void => {
    if (namespace !== '') namespaces.add(namespace);
    else unqualified ||= isElement;
    if (prefix !== undefined && !preferred.has(namespace)) preferred.set(namespace, prefix);
  };
  const visit = ({ name, model, family, extra, binding }: NodePlan): void => {
    if (binding.kind !== 'text') note(name, binding.kind === 'element');
    if (model.nillable) namespaces.add(XSI_NS);
    if (extra) containers.add(extra);
    for (const classPlan of family?.byClass.values() ?? []) {
      containers.add(classPlan.content);
      if (classPlan === family!.declared || family!.discriminator) continue;
      namespaces.add(XSI_NS);
      note(classPlan.typeName as OutName, true);
    }
  };
  visit(root);
  for (const { members, attributeMembers } of containers) {
    for (const member of [...attributeMembers, ...members]) {
      if (member.kind === 'wrapper') note(member.name, true);
      else member.nodes.forEach(visit);
      const inner = member.kind === 'wrapper' ? member.content : member.group?.content;
      if (inner) containers.add(inner);
    }
  }
  const unprefixed = [...namespaces].filter((namespace) => preferred.get(namespace) === '');
  return { namespaces, preferred, unprefixed, unqualified };
}
