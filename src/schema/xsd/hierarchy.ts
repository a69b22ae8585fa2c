import type { Container, NodePlan, ClassPlan, ClassFamily } from '../../plan/plan.js';
import { lineage } from '../../model/declarations.js';
import type { QName } from '../../xml/names.js';

/** The classes that some roots lead to, and which of them a schema can derive from which. */
export class Hierarchy {
  readonly classPlans = new Set<ClassPlan>();
  /** Attributes that a class's elements have though it has no field for them: keys and filters. */
  readonly given = new Map<ClassPlan, QName[]>();
  private readonly bases = new Map<ClassPlan, ClassPlan>();

  constructor(roots: readonly NodePlan[]) {
    const nodes = new Set(roots);
    const containers = new Set<Container>();
    const enter = (container: Container): void => {
      if (containers.has(container)) return;
      containers.add(container);
      for (const member of container.members) {
        if (member.kind === 'wrapper') enter(member.content);
        else if (member.group) enter(member.group.content);
        else for (const node of member.nodes) nodes.add(node);
      }
    };
    for (const node of nodes) {
      const { family } = node;
      if (!family || family.discriminator) continue;
      for (const classPlan of family.byClass.values()) {
        this.classPlans.add(classPlan);
        this.given.set(classPlan, [...(this.given.get(classPlan) ?? []), ...givenOn(node)]);
        const above = lineage(classPlan.model.type)
          .slice(0, -1)
          .findLast((type) => family.byClass.has(type));
        const base = family.byClass.get(above);
        if (base && extendsPlainly(classPlan, base)) this.bases.set(classPlan, base);
        enter(classPlan.content);
      }
    }
  }

  baseOf(classPlan: ClassPlan): ClassPlan | undefined {
    return this.bases.get(classPlan);
  }

  /** Whether every class that may stand for the declared one derives from it in the schema. */
  isRooted({ declared, byClass }: ClassFamily): boolean {
    const derives = (classPlan: ClassPlan | undefined): boolean =>
      classPlan !== undefined && (classPlan === declared || derives(this.bases.get(classPlan)));
    return [...byClass.values()].every(derives);
  }
}

export function givenOn({ given = [], binding: { keyAttribute } }: NodePlan): QName[] {
  return [...given.map(([name]) => name), ...(keyAttribute ? [keyAttribute] : [])];
}

/** Whether a subclass only adds after its base's content, as `xs:extension` does. */
function extendsPlainly({ model, content, custom }: ClassPlan, base: ClassPlan): boolean {
  const { members, text, wildcards, elements } = base.content;
  const kept = base.model.fields.every((field, i) => field === model.fields[i]);
  const sameWrappers = members.every((member, i) => {
    const other = content.members[i];
    return (
      member.kind !== 'wrapper' ||
      (other?.kind === 'wrapper' && other.bindings.length === member.bindings.length)
    );
  });
  const addsContent = content.members.length > members.length;
  const ambiguous =
    wildcards.length + content.wildcards.length > 0 ||
    elements.entries.some((name) => content.elements.get(name)?.next);
  return (
    kept &&
    sameWrappers &&
    !custom &&
    !base.custom &&
    !(addsContent && (text || content.text || ambiguous))
  );
}
