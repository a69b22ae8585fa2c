import type { NameTable } from '../machine/name-table.js';
import { modelError } from '../model/model.js';
import { sameName, showName, XSI_NS, type QName } from '../xml/names.js';
import type { OutName } from '../xml/output/markup.js';
import { Destination, Wrapper, type Binding, type Container, type ClassPlan } from './plan.js';

const NO_GROUPS: readonly Binding[] = [];

/** Puts a field into its class's content, inside the wrappers it names. */
export function place(classPlan: ClassPlan, binding: Binding, wrappers: readonly OutName[]): void {
  let container = classPlan.content;
  for (const name of wrappers) {
    let wrapper = container.members.find(
      (member): member is Wrapper => member instanceof Wrapper && sameName(member.name, name),
    );
    if (!wrapper) {
      container.members.push((wrapper = new Wrapper(name)));
      wrapper.content.label = container.label;
    }
    wrapper.bindings.push(binding);
    wrapper.keep ||= binding.field.keepWrapper;
    container = wrapper.content;
  }
  binding.container = container;
  (binding.inTag ? container.attributeMembers : container.members).push(binding);
}

/** Fills the tables by which an element's content finds its fields, and refuses clashes. */
export function index(classPlan: ClassPlan): void {
  indexContainer(classPlan.content);
  const nil = classPlan.content.attributes.get({ namespace: XSI_NS, local: 'nil' });
  classPlan.nil = nil?.groups.length === 0 ? nil.binding : undefined;
}

function indexContainer(container: Container): void {
  for (const binding of container.attributeMembers) {
    const [node] = binding.nodes;
    const destination = new Destination(NO_GROUPS, binding, node, undefined);
    if (node) add(container.attributes, node.name, destination, 'attribute');
    else container.anyAttributes.push(destination);
  }
  for (const member of [...container.members]) {
    if (member instanceof Wrapper) indexWrapper(container, member);
    else if (member.group) indexGroup(container, member, member.group.content);
    else indexField(container, member);
  }
  const inner = container.text?.node?.model.innerXml ? container.text.binding : undefined;
  if (inner && container.elements.entries.length + container.wildcards.length > 0) {
    throw modelError(
      inner.label,
      'it takes all the inner XML, so no other field can bind elements',
    );
  }
}

function indexField(container: Container, binding: Binding): void {
  const { nodes, field } = binding;
  const destinationOf = (node = nodes[0]): Destination =>
    new Destination(NO_GROUPS, binding, node, undefined);
  if (binding.kind === 'text') return setText(container, destinationOf());
  if (field.mapKey === '*') return void container.wildcards.push(destinationOf());
  for (const node of nodes) {
    add(container.elements, node.name, destinationOf(node), 'element');
  }
  const other = new Destination(NO_GROUPS, binding, undefined, undefined);
  if (binding.wildcard) container.wildcards.push(other);
  if (field.mixed) setText(container, other);
}

function indexWrapper(container: Container, wrapper: Wrapper): void {
  indexContainer(wrapper.content);
  // Attributes "wrapped" in an element that a simple field binds are that element's attributes.
  const host = container.members
    .flatMap((member) => (member instanceof Wrapper || member.many ? [] : member.nodes))
    .find(
      ({ name, simple, binding }) =>
        binding.kind === 'element' && simple && sameName(name, wrapper.name),
    );
  if (host && wrapper.content.members.length === 0 && host.binding.nodes.length === 1) {
    host.extra = wrapper.content;
    host.bare = host.binding.direct = false;
    host.binding.optional = false;
    container.members.splice(container.members.indexOf(wrapper), 1);
    return;
  }
  add(
    container.elements,
    wrapper.name,
    new Destination(NO_GROUPS, wrapper.bindings[0]!, undefined, wrapper),
    'element',
  );
}

function indexGroup(container: Container, group: Binding, inner: Container): void {
  const hasAttributes = inner.attributeMembers.length > 0;
  if (group.many && (hasAttributes || inner.text)) {
    const fix = 'Move them to the parent, or bind the class with @XmlElement';
    throw modelError(
      group.label,
      `a group that repeats has no element for attributes or text. ${fix}`,
    );
  }
  if (hasAttributes) container.attributeMembers.push(group);
  for (const entry of inner.elements.entries) {
    add(container.elements, entry, entry.value.through(group), 'element');
  }
  for (const entry of inner.attributes.entries) {
    add(container.attributes, entry, entry.value.through(group), 'attribute');
  }
  container.wildcards.push(...inner.wildcards.map((destination) => destination.through(group)));
  container.anyAttributes.push(
    ...inner.anyAttributes.map((destination) => destination.through(group)),
  );
  if (inner.text) setText(container, inner.text.through(group));
}

function setText(container: Container, destination: Destination): void {
  if (container.text) {
    throw modelError(
      destination.binding.label,
      `${container.text.binding.label} binds the text already. Keep one`,
    );
  }
  container.text = destination;
}

function add(
  table: NameTable<Destination>,
  name: QName,
  destination: Destination,
  what: string,
): void {
  const first = table.get(name);
  if (!first) return table.add(name, destination);
  let last = first;
  while (last.next) last = last.next;
  for (const head of [first, destination])
    for (let at: Destination | undefined = head; at; at = at.next) at.binding.contested = true;
  if (last.node?.when) return void (last.next = destination);
  if (destination.node?.when && !destination.next) {
    // The field with no filter takes what the others leave, wherever it was declared.
    const unfiltered = new Destination(last.groups, last.binding, last.node, last.wrapper);
    Object.assign(last, destination, { next: unfiltered });
    return;
  }
  const fix = what === 'element' ? 'Rename one, or tell them apart with when' : 'Rename one';
  const problem = `${last.binding.label} binds the ${what} ${showName(name)} too. ${fix}`;
  throw modelError(destination.binding.label, problem);
}
