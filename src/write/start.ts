import { isAnnotated } from '../model/declarations.js';
import { modelOf } from '../model/describe-class.js';
import { factsOf } from '../model/facts.js';
import type { Class } from '../model/types.js';
import type { NodePlan } from '../plan/plan.js';
import type { Registry } from '../plan/registry.js';
import { rootNode } from '../plan/root.js';
import { argumentError, describe } from '../xml/errors.js';
import type { Markup } from '../xml/output/markup.js';
import type { OutputOptions } from '../xml/output/options.js';
import { isTree } from '../xml/tree.js';
import type { ExtraAttribute } from './attributes.js';
import type { WriteExtension } from './extension.js';
import { InstanceWriter, type Lender } from './instance-writer.js';
import { LenientSession } from './lenient-session.js';
import { namespacesOf } from './namespaces.js';
import type { WriteOptions } from './options.js';
import { locationAttribute, locationOverrides } from './schema-location.js';
import { WriteSession } from './session.js';
import type { TagExtras } from './tags.js';

/** The element that a value is written as, when no field holds it. */
export function nodeFor(registry: Registry, value: unknown, options: WriteOptions): NodePlan {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw argumentError(`Expected an instance of an annotated class, not ${describe(value)}`);
  }
  const { rootName } = options;
  const element = factsOf(value)?.element;
  if (element?.global && !rootName && !options.type)
    return registry.compiler.top(element.declared, element.name);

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

/** What writing needs from the layers above it. */
export interface WriteSetup {
  readonly registry: Registry;
  /** The extensions that the options and the context ask for, as one. */
  extension(writer: InstanceWriter, top: NodePlan, options: WriteOptions): WriteExtension;
  readonly lend: Lender;
}

/** Prepares the writing of one instance as an element, where the markup stands. */
export function startWriting(
  markup: Markup,
  setup: WriteSetup,
  node: NodePlan,
  value: object,
  options: WriteOptions & OutputOptions,
): WriteSession {
  const { namespaces, unqualified, preferred, unprefixed } = namespacesOf(node);
  const Session = markup.escape.warnings ? LenientSession : WriteSession;
  const session = new Session(markup, options.userContext);
  const writer = new InstanceWriter(session, setup.lend);
  const { attributes, observer } = (writer.extension = setup.extension(writer, node, options));
  session.namespaces = namespaces;
  markup.observer ??= observer;
  if (markup.depth === 0) markup.keepDefaultFree = unqualified;
  if (markup.depth === 0 || !markup.preferred) markup.preferred = preferred;
  const extras = rootExtras(
    node,
    markup.depth === 0 ? options.prefixes : undefined,
    attributes,
    options.schemaLocation,
  );
  // A prefix that the root is told to declare wins over the wish of a class.
  for (const namespace of unprefixed)
    if (!Object.values(extras.declarations ?? {}).includes(namespace))
      (markup.unprefixed ??= new Set()).add(namespace);
  session.push({
    step() {
      session.stack.pop();
      session.at(node.binding, 0);
      session.node = node;
      writer.instance(node, value, undefined, extras);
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
  const kept = root?.namespaces
    ? Object.entries(root.namespaces).filter(
        ([, uri]) => !Object.values(prefixes ?? {}).includes(uri),
      )
    : [];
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
