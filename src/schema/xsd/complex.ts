import type {
  Binding,
  Container,
  Member,
  Particle,
  Route,
  Shape,
  Wrapper,
} from '../../plan/plan.js';
import { expandedName, XSI_NS, type QName } from '../../xml/names.js';
import { pascalCase } from '../classes/naming.js';
import { builtin, node, type Documents, type Node } from './documents.js';
import { givenOn, type Hierarchy } from './hierarchy.js';
import { SimpleTypes } from './simple.js';

const ANY_ELEMENTS = node('any', {
  processContents: 'skip',
  minOccurs: '0',
  maxOccurs: 'unbounded',
});
const ANY_ATTRIBUTES = node('anyAttribute', { processContents: 'skip' });

function occurs(min: number, max: number): Node['attributes'] {
  return {
    minOccurs: min === 1 ? undefined : String(min),
    maxOccurs: max === 1 ? undefined : max === Infinity ? 'unbounded' : String(max),
  };
}

/** Writes the complex types of classes. Where XML Schema 1.0 cannot say a shape, the type takes more. */
export class ComplexTypes {
  private readonly names = new Map<Shape, QName>();
  private readonly simple: SimpleTypes;
  private open: QName | undefined;

  constructor(
    private readonly documents: Documents,
    private readonly hierarchy: Hierarchy,
  ) {
    this.simple = new SimpleTypes(documents);
    // The types that xsi:type names must have just those names.
    const shapes = [...hierarchy.shapes].sort(
      (a, b) => +!hierarchy.baseOf(a) - +!hierarchy.baseOf(b) || +!a.model.named - +!b.model.named,
    );
    for (const shape of shapes)
      this.names.set(shape, documents.reserve(shape.typeName.namespace, shape.typeName.local));
  }

  defineAll(): void {
    for (const shape of this.hierarchy.shapes) {
      const { namespace, local } = this.names.get(shape)!;
      if (namespace === builtin('').namespace) continue;
      const type = shape.custom
        ? openType()
        : this.typeOf(
            shape.content,
            namespace,
            this.hierarchy.given.get(shape)!,
            this.hierarchy.baseOf(shape),
          );
      this.documents.add(namespace, {
        ...type,
        attributes: {
          name: local,
          abstract: shape.model.abstract ? 'true' : undefined,
          ...type.attributes,
        },
      });
    }
  }

  /** An element's type and nillability, without its name. */
  element(particle: Particle, home: string): Node {
    const { variants, simple, model, extra, binding } = particle;
    const nillable = model.nillable || variants?.declared.nil ? 'true' : undefined;
    const typed = (type: QName): Node => node('element', { type, nillable });
    if (variants && !variants.discriminator)
      return typed(
        this.hierarchy.isRooted(variants) ? this.names.get(variants.declared)! : builtin('anyType'),
      );
    if (!simple) return typed(this.anything(home));
    const hint = pascalCase(binding.label);
    const attributes = this.attributesOf(extra, home, givenOn(particle), undefined);
    if (attributes.length === 0) return typed(this.simple.nameOf(simple, home, hint));
    const base =
      extra && binding.min === 0 && !simple.acceptsEmpty
        ? this.simple.orEmpty(simple, home, hint)
        : this.simple.nameOf(simple, home, hint);
    return node(
      'element',
      { nillable },
      node(
        'complexType',
        {},
        node('simpleContent', {}, node('extension', { base }, ...attributes)),
      ),
    );
  }

  private typeOf(content: Container, home: string, given: readonly QName[], base?: Shape): Node {
    const attributes = this.attributesOf(content, home, given, base);
    const { text } = content;
    const simple = text?.particle?.simple;
    const textOnly = simple && content.elements.entries.length + content.wildcards.length === 0;
    const mixed = text && !textOnly ? 'true' : undefined;
    const members = content.members.slice(base?.content.members.length ?? 0);
    const particle =
      textOnly || members.length === 0 ? undefined : this.particleOf(content, members, home);
    const derived = (from: QName): Node =>
      node(
        textOnly ? 'simpleContent' : 'complexContent',
        {},
        node('extension', { base: from }, particle, ...attributes),
      );
    if (base) return node('complexType', { mixed }, derived(this.names.get(base)!));
    if (!textOnly) return node('complexType', { mixed }, particle, ...attributes);
    const hint = pascalCase(text.binding.label);
    const mayBeEmpty =
      (text.binding.min === 0 || text.groups.length > 0) &&
      (!simple.acceptsEmpty || simple.definition.derivation.kind !== 'builtin');
    return node(
      'complexType',
      {},
      derived(
        mayBeEmpty
          ? this.simple.orEmpty(simple, home, hint)
          : this.simple.nameOf(simple, home, hint),
      ),
    );
  }

  private attributesOf(
    content: Container | undefined,
    home: string,
    given: readonly QName[],
    base: Shape | undefined,
  ): Node[] {
    const inherited = [
      ...(base?.content.attributes.entries ?? []),
      ...((base && this.hierarchy.given.get(base)) ?? []),
    ];
    const seen = new Set(inherited.map(expandedName));
    const nodes: Node[] = [];
    for (const name of [...(content?.attributes.entries ?? []), ...given]) {
      if (name.namespace === XSI_NS || seen.has(expandedName(name))) continue;
      seen.add(expandedName(name));
      const route = content?.attributes.get(name);
      const type = route
        ? this.simple.nameOf(route.particle!.simple!, home, pascalCase(route.binding.label))
        : builtin('string');
      const { namespace, local } = name;
      nodes.push(
        this.documents.declare(
          home,
          'attribute',
          { namespace, local },
          node('attribute', { type }),
          route ? useOf(route) : {},
        ),
      );
    }
    return content?.anyAttributes.length && !base?.content.anyAttributes.length
      ? [...nodes, ANY_ATTRIBUTES]
      : nodes;
  }

  private particleOf(content: Container, members: readonly Member[], home: string): Node {
    if (content.text?.particle?.model.innerXml) return node('sequence', {}, ANY_ELEMENTS);
    if (isDeterministic(content))
      return node('sequence', {}, ...members.map((member) => this.member(member, home)));
    // Names that could be two things in one place are allowed in any order, and only once declared.
    if (content.wildcards.length > 0) return node('sequence', {}, ANY_ELEMENTS);
    const elements = content.elements.entries.map(({ namespace, local, value: route }) => {
      const own = route.next
        ? node('element', { type: this.anything(home), nillable: 'true' })
        : this.named(route.wrapper ?? route.particle!, home);
      return this.documents.declare(home, 'element', { namespace, local }, own, {});
    });
    return node('choice', occurs(0, Infinity), ...elements);
  }

  private named(target: Particle | Wrapper, home: string): Node {
    const { namespace } = target.name;
    // Its type is written into the schema that will declare it.
    const place = namespace === '' ? home : namespace;
    return 'content' in target
      ? node('element', {}, this.typeOf(target.content, place, []))
      : this.element(target, place);
  }

  private member(member: Member, home: string): Node | undefined {
    const declare = (target: Particle | Wrapper, use: Node['attributes']): Node =>
      this.documents.declare(
        home,
        'element',
        { namespace: target.name.namespace, local: target.name.local },
        this.named(target, home),
        use,
      );
    if (member.kind === 'wrapper') return declare(member, occurs(isRequired(member) ? 1 : 0, 1));
    const use = occurs(member.min, member.max);
    if (member.kind === 'text') return undefined;
    if (member.group)
      return node(
        'sequence',
        use,
        ...member.group.content.members.map((inner) => this.member(inner, home)),
      );
    if (member.field.mapKey === '*') return node('any', { processContents: 'skip', ...use });
    const [only] = member.particles;
    if (only && member.particles.length === 1 && !member.wildcard) return declare(only, use);
    const any = member.wildcard && {
      namespace: namespacesOf(member, home),
      processContents: 'skip',
    };
    if (any && !only) return node('any', { ...any, ...use });
    return (
      only &&
      node(
        'choice',
        use,
        ...member.particles.map((particle) => declare(particle, {})),
        any && node('any', any),
      )
    );
  }

  private anything(home: string): QName {
    if (!this.open) {
      this.open = this.documents.reserve(home, 'Anything');
      this.documents.add(home, {
        ...openType(),
        attributes: { name: this.open.local, mixed: 'true' },
      });
    }
    return this.open;
  }
}

function openType(): Node {
  return node('complexType', { mixed: 'true' }, node('sequence', {}, ANY_ELEMENTS), ANY_ATTRIBUTES);
}

function useOf({ binding, groups, particle }: Route): Node['attributes'] {
  const { fixed, default: usual } = binding.field;
  const required = binding.min > 0 && groups.every(({ min }) => min > 0);
  const type = particle!.simple!;
  const preset =
    usual === undefined || usual === null || type.definition.scoped
      ? undefined
      : type.format(usual);
  return {
    use: required ? 'required' : undefined,
    [fixed === undefined ? 'default' : 'fixed']:
      required && fixed === undefined ? undefined : preset,
  };
}

function isRequired(member: Member): boolean {
  if (member.kind !== 'wrapper') return member.min > 0;
  return member.keep || member.bindings.some(({ min, group }) => min > 0 && !group);
}

/** The URIs that a wildcard lists, if that is all it does. */
function namespacesOf({ field, wildcard }: Binding, home: string): string | undefined {
  const { namespaces } = field.wildcard!;
  if (namespaces.length === 1 && namespaces[0] === '##other')
    return wildcard!.admits(home) ? undefined : '##other';
  return namespaces.every((namespace) => !/^##(?!local)/.test(namespace))
    ? namespaces.map((n) => n || '##local').join(' ')
    : undefined;
}

/** Whether each child can be only one thing where it stands, as XML Schema demands. */
function isDeterministic({ elements, wildcards, members }: Container): boolean {
  const [route, second] = wildcards;
  if (second || elements.entries.some(({ value }) => value.next)) return false;
  if (!route) return true;
  const { binding } = route;
  const listed = binding.field.wildcard?.namespaces.every(
    (namespace) => !/^##(?!local)/.test(namespace),
  );
  if (listed && !elements.entries.some(({ namespace }) => binding.wildcard!.admits(namespace)))
    return true;
  // Otherwise the wildcard must be alone in the last place, after an element that is there just once.
  const [before, last] = [members.at(-2), members.at(-1)];
  const anchored = !before || (before.kind === 'element' && before.min === 1 && before.max === 1);
  return (
    last === binding && anchored && (binding.particles.length === 0 || binding.field.mapKey === '*')
  );
}
