import type { Container, Particle, Shape, Variants } from '../../plan/plan.js';
import { lineage } from '../../model/declarations.js';
import type { QName } from '../../xml/names.js';

/** The classes that some roots lead to, and which of them a schema can derive from which. */
export class Hierarchy {
  readonly shapes = new Set<Shape>();
  /** Attributes that a class's elements have though it has no field for them: keys and filters. */
  readonly given = new Map<Shape, QName[]>();
  private readonly bases = new Map<Shape, Shape>();

  constructor(roots: readonly Particle[]) {
    const particles = new Set(roots);
    const containers = new Set<Container>();
    const enter = (container: Container): void => {
      if (containers.has(container)) return;
      containers.add(container);
      for (const member of container.members) {
        if (member.kind === 'wrapper') enter(member.content);
        else if (member.group) enter(member.group.content);
        else for (const particle of member.particles) particles.add(particle);
      }
    };
    for (const particle of particles) {
      const { variants } = particle;
      if (!variants || variants.discriminator) continue;
      for (const shape of variants.byClass.values()) {
        this.shapes.add(shape);
        this.given.set(shape, [...(this.given.get(shape) ?? []), ...givenOn(particle)]);
        const above = lineage(shape.model.type)
          .slice(0, -1)
          .findLast((type) => variants.byClass.has(type));
        const base = variants.byClass.get(above);
        if (base && extendsPlainly(shape, base)) this.bases.set(shape, base);
        enter(shape.content);
      }
    }
  }

  baseOf(shape: Shape): Shape | undefined {
    return this.bases.get(shape);
  }

  /** Whether every class that may stand for the declared one derives from it in the schema. */
  isRooted({ declared, byClass }: Variants): boolean {
    const derives = (shape: Shape | undefined): boolean =>
      shape !== undefined && (shape === declared || derives(this.bases.get(shape)));
    return [...byClass.values()].every(derives);
  }
}

export function givenOn({ given = [], binding: { keyAttribute } }: Particle): QName[] {
  return [...given.map(([name]) => name), ...(keyAttribute ? [keyAttribute] : [])];
}

/** Whether a subclass only adds after its base's content, as `xs:extension` does. */
function extendsPlainly({ model, content, custom }: Shape, base: Shape): boolean {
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
