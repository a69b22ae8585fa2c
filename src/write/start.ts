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
import type { Given } from './attributes.js';
import type { TagExtras } from './element.js';
import { Job } from './job.js';
import { reachOf } from './namespaces.js';
import { locationAttribute, locationOverrides } from './schema-location.js';
import { validateJob } from './validation.js';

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

/** Makes the job that writes one instance as an element, where the markup stands. */
export function startJob(
  markup: Markup,
  registry: Registry,
  node: NodePlan,
  value: object,
  options: InstanceOptions & OutputOptions,
  newWriter: (registry: Registry) => XmlWriter,
): Job {
  const reach = reachOf(node);
  const job = new Job(markup, reach, options, () => newWriter(registry));
  if (markup.depth === 0) markup.keepDefaultFree = reach.unqualified;
  if (markup.depth === 0 || !markup.preferred) markup.preferred = reach.preferred;
  const extras = rootExtras(
    node,
    markup.depth === 0 ? options.prefixes : undefined,
    (options as PartOptions)[ADD_ATTRIBUTES],
    options.schemaLocation,
  );
  validateJob(job, registry, node, options);
  job.push({
    step() {
      job.stack.pop();
      job.at(node.binding, 0);
      job.node = node;
      job.elements.object(node, value, undefined, extras);
    },
  });
  return job;
}

function rootExtras(
  { family, name }: NodePlan,
  prefixes: OutputOptions['prefixes'],
  added: readonly Given[] = [],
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
