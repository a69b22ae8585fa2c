import type {
  Binding,
  Container,
  Member,
  NodePlan,
  Destination,
  ClassPlan,
  Wrapper,
} from '../../plan/plan.js';
import { expandedName, XSI_NS, type QName } from '../../xml/names.js';
import { pascalCase } from '../classes/naming.js';
import { builtin, xsd, type Documents, type XsdNode } from './documents.js';
import { givenOn, type Hierarchy } from './hierarchy.js';
import { SimpleTypes } from './simple.js';

const ANY_ELEMENTS = xsd('any', {
  processContents: 'skip',
  minOccurs: '0',
  maxOccurs: 'unbounded',
});
const ANY_ATTRIBUTES = xsd('anyAttribute', { processContents: 'skip' });

function occurs(min: number, max: number): XsdNode['attributes'] {
  return {
    minOccurs: min === 1 ? undefined : String(min),
    maxOccurs: max === 1 ? undefined : max === Infinity ? 'unbounded' : String(max),
  };
}

/** Writes the complex types of classes. Where XML Schema 1.0 cannot say a class plan, the type takes more. */
export class ComplexTypes {
  private readonly names = new Map<ClassPlan, QName>();
  private readonly simple: SimpleTypes;
  private open: QName | undefined;

  constructor(
    private readonly documents: Documents,
    private readonly hierarchy: Hierarchy,
  ) {
    this.simple = new SimpleTypes(documents);
    // The types that xsi:type names must have just those names.
    const classPlans = [...hierarchy.classPlans].sort(
      (a, b) => +!hierarchy.baseOf(a) - +!hierarchy.baseOf(b) || +!a.model.named - +!b.model.named,
    );
    for (const classPlan of classPlans)
      this.names.set(
        classPlan,
        documents.reserve(classPlan.typeName.namespace, classPlan.typeName.local),
      );
  }

  defineAll(): void {
    for (const classPlan of this.hierarchy.classPlans) {
      const { namespace, local } = this.names.get(classPlan)!;
      if (namespace === builtin('').namespace) continue;
      const type = classPlan.custom
        ? openType()
        : this.typeOf(
            classPlan.content,
            namespace,
            this.hierarchy.given.get(classPlan)!,
            this.hierarchy.baseOf(classPlan),
          );
      this.documents.add(namespace, {
        ...type,
        attributes: {
          name: local,
          abstract: classPlan.model.abstract ? 'true' : undefined,
          ...type.attributes,
        },
      });
    }
  }

  /** An element's type and nillability, without its name. */
  element(node: NodePlan, home: string): XsdNode {
    const { family, simple, model, extra, binding } = node;
    const nillable = model.nillable || family?.declared.nil ? 'true' : undefined;
    const typed = (type: QName): XsdNode => xsd('element', { type, nillable });
    if (family && !family.discriminator)
      return typed(
        this.hierarchy.isRooted(family) ? this.names.get(family.declared)! : builtin('anyType'),
      );
    if (!simple) return typed(this.anything(home));
    const hint = pascalCase(binding.label);
    const attributes = this.attributesOf(extra, home, givenOn(node), undefined);
    if (attributes.length === 0) return typed(this.simple.nameOf(simple, home, hint));
    const base =
      extra && binding.min === 0 && !simple.acceptsEmpty
        ? this.simple.orEmpty(simple, home, hint)
        : this.simple.nameOf(simple, home, hint);
    return xsd(
      'element',
      { nillable },
      xsd('complexType', {}, xsd('simpleContent', {}, xsd('extension', { base }, ...attributes))),
    );
  }

  private typeOf(
    content: Container,
    home: string,
    given: readonly QName[],
    base?: ClassPlan,
  ): XsdNode {
    const attributes = this.attributesOf(content, home, given, base);
    const { text } = content;
    const simple = text?.node?.simple;
    const textOnly = simple && content.elements.entries.length + content.wildcards.length === 0;
    const mixed = text && !textOnly ? 'true' : undefined;
    const members = content.members.slice(base?.content.members.length ?? 0);
    const node = textOnly || members.length === 0 ? undefined : this.nodeOf(content, members, home);
    const derived = (from: QName): XsdNode =>
      xsd(
        textOnly ? 'simpleContent' : 'complexContent',
        {},
        xsd('extension', { base: from }, node, ...attributes),
      );
    if (base) return xsd('complexType', { mixed }, derived(this.names.get(base)!));
    if (!textOnly) return xsd('complexType', { mixed }, node, ...attributes);
    const hint = pascalCase(text.binding.label);
    const mayBeEmpty =
      (text.binding.min === 0 || text.groups.length > 0) &&
      (!simple.acceptsEmpty || simple.definition.derivation.kind !== 'builtin');
    return xsd(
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
    base: ClassPlan | undefined,
  ): XsdNode[] {
    const inherited = [
      ...(base?.content.attributes.entries ?? []),
      ...((base && this.hierarchy.given.get(base)) ?? []),
    ];
    const seen = new Set(inherited.map(expandedName));
    const nodes: XsdNode[] = [];
    for (const name of [...(content?.attributes.entries ?? []), ...given]) {
      if (name.namespace === XSI_NS || seen.has(expandedName(name))) continue;
      seen.add(expandedName(name));
      const destination = content?.attributes.get(name);
      const type = destination
        ? this.simple.nameOf(destination.node!.simple!, home, pascalCase(destination.binding.label))
        : builtin('string');
      const { namespace, local } = name;
      nodes.push(
        this.documents.declare(
          home,
          'attribute',
          { namespace, local },
          xsd('attribute', { type }),
          destination ? useOf(destination) : {},
        ),
      );
    }
    return content?.anyAttributes.length && !base?.content.anyAttributes.length
      ? [...nodes, ANY_ATTRIBUTES]
      : nodes;
  }

  private nodeOf(content: Container, members: readonly Member[], home: string): XsdNode {
    if (content.text?.node?.model.innerXml) return xsd('sequence', {}, ANY_ELEMENTS);
    if (isDeterministic(content))
      return xsd('sequence', {}, ...members.map((member) => this.member(member, home)));
    // Names that could be two things in one place are allowed in any order, and only once declared.
    if (content.wildcards.length > 0) return xsd('sequence', {}, ANY_ELEMENTS);
    const elements = content.elements.entries.map(({ namespace, local, value: destination }) => {
      const own = destination.next
        ? xsd('element', { type: this.anything(home), nillable: 'true' })
        : this.named(destination.wrapper ?? destination.node!, home);
      return this.documents.declare(home, 'element', { namespace, local }, own, {});
    });
    return xsd('choice', occurs(0, Infinity), ...elements);
  }

  private named(target: NodePlan | Wrapper, home: string): XsdNode {
    const { namespace } = target.name;
    // Its type is written into the schema that will declare it.
    const place = namespace === '' ? home : namespace;
    return 'content' in target
      ? xsd('element', {}, this.typeOf(target.content, place, []))
      : this.element(target, place);
  }

  private member(member: Member, home: string): XsdNode | undefined {
    const declare = (target: NodePlan | Wrapper, use: XsdNode['attributes']): XsdNode =>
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
      return xsd(
        'sequence',
        use,
        ...member.group.content.members.map((inner) => this.member(inner, home)),
      );
    if (member.field.mapKey === '*') return xsd('any', { processContents: 'skip', ...use });
    const [only] = member.nodes;
    if (only && member.nodes.length === 1 && !member.wildcard) return declare(only, use);
    const any = member.wildcard && {
      namespace: namespacesOf(member, home),
      processContents: 'skip',
    };
    if (any && !only) return xsd('any', { ...any, ...use });
    return (
      only &&
      xsd('choice', use, ...member.nodes.map((node) => declare(node, {})), any && xsd('any', any))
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

function openType(): XsdNode {
  return xsd('complexType', { mixed: 'true' }, xsd('sequence', {}, ANY_ELEMENTS), ANY_ATTRIBUTES);
}

function useOf({ binding, groups, node }: Destination): XsdNode['attributes'] {
  const { fixed, default: usual } = binding.field;
  const required = binding.min > 0 && groups.every(({ min }) => min > 0);
  const type = node!.simple!;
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
  const [destination, second] = wildcards;
  if (second || elements.entries.some(({ value }) => value.next)) return false;
  if (!destination) return true;
  const { binding } = destination;
  const listed = binding.field.wildcard?.namespaces.every(
    (namespace) => !/^##(?!local)/.test(namespace),
  );
  if (listed && !elements.entries.some(({ namespace }) => binding.wildcard!.admits(namespace)))
    return true;
  // Otherwise the wildcard must be alone in the last place, after an element that is there just once.
  const [before, last] = [members.at(-2), members.at(-1)];
  const anchored = !before || (before.kind === 'element' && before.min === 1 && before.max === 1);
  return (
    last === binding && anchored && (binding.nodes.length === 0 || binding.field.mapKey === '*')
  );
}
