// Tells what the classes of a block would do with an attribute, before the machine has seen its element.
import type { Container, Destination, NodePlan } from '../plan/plan.js';
import type { ReadSession } from '../read/session.js';
import type { OpenElement } from '../xml/cursor.js';
import { expandedName, type QName } from '../xml/names.js';

/** All that an element may be read as. There are several if a subtype or an attribute has yet to decide. */
export interface Place {
  readonly nodes: readonly NodePlan[];
  readonly containers: readonly Container[];
  /** What has been found out, as a type may have thousands of subtypes to ask. */
  readonly uses: Map<string, Use>;
  readonly children: WeakMap<QName, Place>;
}

type Use = 'field' | 'kept' | 'nothing';

function placeOf(nodes: readonly NodePlan[], wrappers: readonly Container[] = []): Place {
  const own = nodes.flatMap(({ family, extra }) =>
    family
      ? [family.declared, ...family.byClass.values()].map(({ content }) => content)
      : (extra ?? []),
  );
  return {
    nodes,
    containers: [...new Set([...own, ...wrappers])],
    uses: new Map(),
    children: new WeakMap(),
  };
}

/** The places of the elements in one block. Each is worked out only when it is asked for. */
export class Places {
  private readonly open = new WeakMap<OpenElement, Place>();

  constructor(
    private readonly session: ReadSession,
    private readonly root: NodePlan,
    private readonly depth: number,
  ) {}

  /** That of the current element. */
  current(): Place {
    const { cursor } = this.session;
    const unknown: OpenElement[] = [];
    let element = cursor.element!;
    for (let depth = cursor.depth; depth > this.depth && !this.open.has(element); depth--) {
      unknown.push(element);
      element = element.parent!;
    }
    let place = this.open.get(element) ?? placeOf([this.root]);
    this.open.set(element, place);
    for (const each of unknown.reverse()) {
      const { children } = place;
      place = children.get(each.name) ?? this.childOf(place, each.name);
      children.set(each.name, place);
      this.open.set(each, place);
    }
    return place;
  }

  /** Whether a `field` is meant for an attribute, `nothing` is, or it would be `kept` with any other. */
  useOf(place: Place, name: QName): Use {
    const key = expandedName(name);
    if (!place.uses.has(key)) place.uses.set(key, this.findUse(place, name));
    return place.uses.get(key)!;
  }

  private findUse({ nodes, containers }: Place, name: QName): Use {
    const same = (other: QName | undefined): boolean =>
      other?.local === name.local && other.namespace === name.namespace;
    const chooses = ({ family, binding, given }: NodePlan): boolean =>
      same(family?.discriminator) ||
      same(binding.keyAttribute) ||
      given?.some(([each]) => same(each)) === true;
    if (nodes.some(chooses) || containers.some((each) => this.session.find(each.attributes, name)))
      return 'field';
    const kept =
      containers.length === 0 ||
      nodes.some(({ family, when, given }) => family?.declared.custom || (when && !given)) ||
      containers.some(({ anyAttributes }) =>
        anyAttributes.some(({ binding }) => binding.wildcard!.admits(name.namespace)),
      );
    return kept ? 'kept' : 'nothing';
  }

  private childOf({ containers }: Place, name: QName): Place {
    const nodes = new Set<NodePlan>();
    const wrappers: Container[] = [];
    for (const { elements, wildcards } of containers) {
      let to: Destination | undefined = this.session.find(elements, name);
      for (const { binding } of to ? [] : wildcards) {
        const known = binding.wildcard!.admits(name.namespace) && binding.wildcard!.known(name);
        if (known) nodes.add(known);
      }
      for (; to; to = to.next) {
        if (to.wrapper) wrappers.push(to.wrapper.content);
        else if (to.node) nodes.add(to.node);
      }
    }
    return placeOf([...nodes], wrappers);
  }
}
