import type { NameTable } from '../machine/name-table.js';
import { modelError } from '../model/model.js';
import { sameName, showName, XSI_NS, type QName } from '../xml/names.js';
import type { OutName } from '../xml/output/markup.js';
import { Route, Wrapper, type Binding, type Container, type Shape } from './plan.js';

/** Puts a field into its class's content, inside the wrappers it names. */
export function place(shape: Shape, binding: Binding, wrappers: readonly OutName[]): void {
  let container = shape.content;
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
  const isAttribute = binding.kind === 'attribute' || binding.kind === 'anyAttribute';
  (isAttribute ? container.attributeMembers : container.members).push(binding);
}

/** Fills the tables by which an element's content finds its fields, and refuses clashes. */
export function index(shape: Shape): void {
  indexContainer(shape.content);
  const nil = shape.content.attributes.get({ namespace: XSI_NS, local: 'nil' });
  shape.nil = nil?.groups.length === 0 ? nil.binding : undefined;
}

function indexContainer(container: Container): void {
  for (const binding of container.attributeMembers) {
    const [particle] = binding.particles;
    const route = new Route([], binding, particle, undefined);
    if (particle) add(container.attributes, particle.name, route, 'attribute');
    else container.anyAttributes.push(route);
  }
  for (const member of [...container.members]) {
    if (member instanceof Wrapper) indexWrapper(container, member);
    else if (member.group) indexGroup(container, member, member.group.content);
    else indexField(container, member);
  }
  const inner = container.text?.particle?.model.innerXml ? container.text.binding : undefined;
  if (inner && container.elements.entries.length + container.wildcards.length > 0) {
    throw modelError(
      inner.label,
      'it takes all the inner XML, so no other field can bind elements',
    );
  }
}

function indexField(container: Container, binding: Binding): void {
  const { particles, field } = binding;
  const routeTo = (particle = particles[0]): Route => new Route([], binding, particle, undefined);
  if (binding.kind === 'text') return setText(container, routeTo());
  if (field.mapKey === '*') return void container.wildcards.push(routeTo());
  for (const particle of particles) {
    add(container.elements, particle.name, routeTo(particle), 'element');
  }
  const other = new Route([], binding, undefined, undefined);
  if (binding.wildcard) container.wildcards.push(other);
  if (field.mixed) setText(container, other);
}

function indexWrapper(container: Container, wrapper: Wrapper): void {
  indexContainer(wrapper.content);
  // Attributes "wrapped" in an element that a simple field binds are that element's attributes.
  const host = container.members
    .flatMap((member) => (member instanceof Wrapper || member.many ? [] : member.particles))
    .find(
      ({ name, simple, binding }) =>
        binding.kind === 'element' && simple && sameName(name, wrapper.name),
    );
  if (host && wrapper.content.members.length === 0 && host.binding.particles.length === 1) {
    host.extra = wrapper.content;
    host.bare = host.binding.direct = false;
    container.members.splice(container.members.indexOf(wrapper), 1);
    return;
  }
  add(
    container.elements,
    wrapper.name,
    new Route([], wrapper.bindings[0]!, undefined, wrapper),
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
  container.wildcards.push(...inner.wildcards.map((route) => route.through(group)));
  container.anyAttributes.push(...inner.anyAttributes.map((route) => route.through(group)));
  if (inner.text) setText(container, inner.text.through(group));
}

function setText(container: Container, route: Route): void {
  if (container.text) {
    throw modelError(
      route.binding.label,
      `${container.text.binding.label} binds the text already. Keep one`,
    );
  }
  container.text = route;
}

function add(table: NameTable<Route>, name: QName, route: Route, what: string): void {
  const first = table.get(name);
  if (!first) return table.add(name, route);
  let last = first;
  while (last.next) last = last.next;
  if (last.particle?.when) return void (last.next = route);
  if (route.particle?.when && !route.next) {
    // The field with no filter takes what the others leave, wherever it was declared.
    const unfiltered = new Route(last.groups, last.binding, last.particle, last.wrapper);
    Object.assign(last, route, { next: unfiltered });
    return;
  }
  const fix = what === 'element' ? 'Rename one, or tell them apart with when' : 'Rename one';
  const problem = `${last.binding.label} binds the ${what} ${showName(name)} too. ${fix}`;
  throw modelError(route.binding.label, problem);
}
