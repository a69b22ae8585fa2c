import { XSI_NS } from '../xml/names.js';
import type { OutName } from '../xml/output/markup.js';
import type { Container, Particle } from '../plan/plan.js';

/** The namespaces that a model can write, known before any of it is written. */
export interface Reach {
  readonly namespaces: ReadonlySet<string>;
  readonly preferred: ReadonlyMap<string, string>;
  /** Whether it has elements in no namespace, which a default namespace would get in the way of. */
  readonly unqualified: boolean;
}

const reaches = new WeakMap<Particle, Reach>();

export function reachOf(root: Particle): Reach {
  let reach = reaches.get(root);
  if (!reach) reaches.set(root, (reach = explore(root)));
  return reach;
}

function explore(root: Particle): Reach {
  const namespaces = new Set<string>();
  const preferred = new Map<string, string>();
  const containers = new Set<Container>();
  let unqualified = false;
  const note = ({ namespace, prefix }: OutName, isElement: boolean): void => {
    if (namespace !== '') namespaces.add(namespace);
    else unqualified ||= isElement;
    if (prefix && !preferred.has(namespace)) preferred.set(namespace, prefix);
  };
  const visit = ({ name, model, variants, extra, binding }: Particle): void => {
    if (binding.kind !== 'text') note(name, binding.kind === 'element');
    if (model.nillable) namespaces.add(XSI_NS);
    if (extra) containers.add(extra);
    for (const shape of variants?.byClass.values() ?? []) {
      containers.add(shape.content);
      if (shape === variants!.declared || variants!.discriminator) continue;
      namespaces.add(XSI_NS);
      note(shape.typeName as OutName, true);
    }
  };
  visit(root);
  for (const { members, attributeMembers } of containers) {
    for (const member of [...attributeMembers, ...members]) {
      if (member.kind === 'wrapper') note(member.name, true);
      else member.particles.forEach(visit);
      const inner = member.kind === 'wrapper' ? member.content : member.group?.content;
      if (inner) containers.add(inner);
    }
  }
  return { namespaces, preferred, unqualified };
}
