import { isAnnotated } from '../model/declarations.js';
import { modelOf } from '../model/describe-class.js';
import type { Class } from '../model/types.js';
import { argumentError, describe } from '../xml/errors.js';
import type { Markup } from '../xml/output/markup.js';
import type { OutputOptions } from '../xml/output/options.js';
import { isTree } from '../xml/tree.js';
import { rememberedElement } from '../plan/memory.js';
import type { InstanceOptions } from '../api/options.js';
import { ADD_ATTRIBUTES, type PartOptions } from '../api/parts.js';
import type { NodePlan } from '../plan/plan.js';
import type { Registry } from '../plan/registry.js';
import { originOf } from '../preserve/source.js';
import { rootNode } from '../plan/root.js';
import type { XmlWriter } from '../api/writer.js';
import type { ExtraAttribute } from './attributes.js';
import type { TagExtras } from './element.js';
import { WriteSession } from './session.js';
import { namespacesOf } from './namespaces.js';
import { locationAttribute, locationOverrides } from './schema-location.js';
import { validateSession } from './validation.js';

/** The element that a value is written as, when no field holds it. */
export function nodeFor(registry: Registry, value: unknown, options: InstanceOptions): NodePlan {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw argumentError(`Expected an instance of an annotated class, not ${describe(value)}`);
  }
  const { rootName } = options;
  // A preserved document is written as it was read, whichever context that was in.
  const origin = originOf(value);
  if (origin && !origin.parent && rootName === undefined) return origin.node!;
  const remembered = rememberedElement(value);
  if (remembered && !remembered.binding.nodes.includes(remembered) && !rootName && !options.type)
    return remembered;
  const own = (Object.getPrototypeOf(value) as { constructor?: Class } | null)?.constructor;
  if (options.type) return rootNode(registry, options.type, rootName);
  if (!isAnnotated(own)) {
    if (isTree(value)) throw argumentError('A tree is written by new XmlWriter().tree(tree).end()');
    const reason = `Cannot tell how to write ${describe(value)}, which has no XML decorators. Name its class: marshal(value, { type: Class })`;
    throw argumentError(reason);
  }
  // Under its base's root element, a declared subtype needs xsi:type to be read back as itself.
  const base = rootName === undefined ? modelOf(own).root?.owner : undefined;
  const declared = base && base !== own && registry.familyOf(base).includes(own);
  return rootNode(registry, declared ? base : own, rootName);
}

/** Makes the session that writes one instance as an element, where the markup stands. */
export function startSession(
  markup: Markup,
  registry: Registry,
  node: NodePlan,
  value: object,
  options: InstanceOptions & OutputOptions,
  newWriter: (registry: Registry) => XmlWriter,
): WriteSession {
  const namespaces = namespacesOf(node);
  const session = new WriteSession(markup, namespaces, options, () => newWriter(registry));
  if (markup.depth === 0) markup.keepDefaultFree = namespaces.unqualified;
  if (markup.depth === 0 || !markup.preferred) markup.preferred = namespaces.preferred;
  const extras = rootExtras(
    node,
    markup.depth === 0 ? options.prefixes : undefined,
    (options as PartOptions)[ADD_ATTRIBUTES],
    options.schemaLocation,
  );
  validateSession(session, registry, node, options);
  session.push({
    step() {
      session.stack.pop();
      session.at(node.binding, 0);
      session.node = node;
      session.elements.object(node, value, undefined, extras);
    },
  });
  return session;
}

function rootExtras(
  { family, name }: NodePlan,
  prefixes: OutputOptions['prefixes'],
  added: readonly ExtraAttribute[] = [],
  schemaLocation: string | undefined,
): TagExtras {
  const { root } = family!.declared.model;
  const taken = Object.values(prefixes ?? {});
  const kept = Object.entries(root?.namespaces ?? {}).filter(([, uri]) => !taken.includes(uri));
  const declarations =
    kept.length > 0 || prefixes ? { ...Object.fromEntries(kept), ...prefixes } : undefined;
  const usual =
    root?.schemaLocation === undefined ? [] : [locationAttribute(name, root.schemaLocation)];
  return {
    declarations,
    attributes: [...usual, ...added],
    overrides: locationOverrides(name, schemaLocation),
  };
}
