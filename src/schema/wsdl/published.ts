// The WSDL and schemas as a handler serves them: linked by queries, and with no trace of where they lay.
import { XML_NS, XS_NS, XSI_NS } from '../../xml/names.js';
import { isTree, parseTree, type XmlNode, type XmlTree } from '../../xml/tree.js';
import { MarkupWriter } from '../../xml/writer.js';
import { WSDL_NS, type SchemaDocument, type SchemaFile } from '../load/document.js';
import type { Gathered } from '../load/gather.js';
import { XML_ATTRIBUTES } from '../load/xml-attributes.js';
import { attributeOf, childrenOf, element, withAttribute } from './trees.js';

type Wsdl = Gathered['wsdls'][number];
/** What a link leads to. The text is that of a schema that is built in. */
type Target = Wsdl | SchemaDocument | string;

const LINKS = ['import', 'include', 'redefine', 'override'];

export interface Published {
  /** The query that asks for it. */
  readonly query: string;
  /** Each link's location is a mark, which `Publisher.split` finds again. */
  readonly tree: XmlTree;
  readonly links: Set<Published>;
}

/** Comments, instructions and these attributes are where editors and build tools leave paths. */
function cleaned(tree: XmlTree): XmlTree {
  const attributes = tree.attributes.filter(
    ({ namespace, local }) =>
      !(namespace === XSI_NS && /schemaLocation$/i.test(local)) &&
      !(namespace === XML_NS && local === 'base'),
  );
  const children = tree.children.flatMap((node): XmlNode[] =>
    isTree(node) ? [cleaned(node)] : typeof node === 'string' ? [node] : [],
  );
  return { ...tree, attributes, children, prolog: undefined, epilog: undefined };
}

function treeOf(target: Target): XmlTree {
  if (typeof target === 'string') return parseTree(target);
  if ('content' in target) return parseTree(target.content, { onWarning: () => undefined });
  const writer = new MarkupWriter();
  for (const event of target.events) writer.write(event);
  return parseTree(writer.end());
}

function namespaceOf({ schema }: SchemaDocument): string {
  return schema.targetNamespace ?? '';
}

export class Publisher {
  /** Stands on both sides of what is filled in later. It is never printed, and no document has it. */
  private readonly fence = crypto.randomUUID();
  private readonly published = new Map<Target, Published>();
  private readonly counts = { wsdl: 0, xsd: 0 };
  /** The schemas that stand in files of their own. */
  private readonly loose: SchemaDocument[];

  constructor(private readonly gathered: Pick<Gathered, 'wsdls' | 'entries'>) {
    const all = new Set(gathered.entries);
    for (const { links } of all) for (const target of links.values()) all.add(target);
    const inline = new Set(gathered.wsdls.flatMap(({ file }) => file.documents));
    this.loose = [...all].filter((document) => !inline.has(document));
  }

  mark(name: string): string {
    return this.fence + name + this.fence;
  }

  /** Text, and the name of a mark between each two pieces of it. */
  split(xml: string): string[] {
    return xml.split(this.fence);
  }

  publish(target: Target): Published {
    const known = this.published.get(target);
    if (known) return known;
    const isWsdl = typeof target === 'object' && 'content' in target;
    const kind = isWsdl ? 'wsdl' : 'xsd';
    const tree = cleaned(treeOf(target));
    const made = { query: `${kind}=${++this.counts[kind]}`, tree, links: new Set<Published>() };
    this.published.set(target, made);
    if (isWsdl) this.linkWsdl(made, target);
    else if (typeof target === 'object') this.linkSchema(made, tree, target, []);
    return made;
  }

  private link(from: Published, target: Target): string {
    const to = this.publish(target);
    from.links.add(to);
    return this.mark(to.query);
  }

  private wsdlOf(file: SchemaFile): Wsdl | undefined {
    return this.gathered.wsdls.find((each) => each.file === file);
  }

  private linkWsdl(made: Published, wsdl: Wsdl): void {
    const { tree } = made;
    const { documents } = wsdl.file;
    const schemas = childrenOf(tree, WSDL_NS, 'types').flatMap((types) =>
      childrenOf(types, XS_NS, 'schema'),
    );
    for (const [i, schema] of schemas.entries())
      this.linkSchema(made, schema, documents[i]!, documents);
    const imports = childrenOf(tree, WSDL_NS, 'import');
    tree.children = tree.children.flatMap((node): XmlNode[] => {
      if (!imports.includes(node as XmlTree)) return [node];
      const file = wsdl.imported.get(attributeOf(node as XmlTree, 'location'));
      const target = file && (this.wsdlOf(file) ?? file.documents[0]);
      return target ? [withAttribute(node as XmlTree, 'location', this.link(made, target))] : [];
    });
    this.importUnlinked(made, wsdl);
  }

  /** A message may use a schema that was named beside the WSDL, or found there, and that no link leads to. */
  private importUnlinked(made: Published, { file }: Wsdl): void {
    const reached = reachedFrom(made).flatMap(({ tree }) =>
      [tree, ...childrenOf(tree, WSDL_NS, 'types').flatMap((types) => types.children)]
        .filter(isTree)
        .filter(({ namespace }) => namespace === XS_NS)
        .map((schema) => attributeOf(schema, 'targetNamespace') ?? ''),
    );
    const wanted = new Set(file.wsdl!.elements.map(({ namespace }) => namespace));
    const imports = [...wanted].flatMap((namespace) => {
      const found = !reached.includes(namespace) && this.looseIn(namespace);
      if (!found) return [];
      const schemaLocation = this.link(made, found);
      return [element(XS_NS, 'import', { ...(namespace && { namespace }), schemaLocation })];
    });
    if (imports.length === 0) return;
    const { children } = made.tree;
    let [types] = childrenOf(made.tree, WSDL_NS, 'types');
    if (!types) {
      const first = children.findIndex(
        (node) => isTree(node) && !['documentation', 'import'].includes(node.local),
      );
      children.splice(first, 0, (types = element(WSDL_NS, 'types', {})));
    }
    types.children.push(element(XS_NS, 'schema', {}, imports));
  }

  private looseIn(namespace: string): SchemaDocument | undefined {
    return this.loose.find((document) => namespaceOf(document) === namespace);
  }

  /** `beside` are the schemas in the same WSDL, which need no location to find each other. */
  private linkSchema(
    made: Published,
    tree: XmlTree,
    document: SchemaDocument,
    beside: readonly SchemaDocument[],
  ): void {
    tree.children = tree.children.flatMap((node): XmlNode[] => {
      if (!isTree(node) || node.namespace !== XS_NS || !LINKS.includes(node.local)) return [node];
      const [location, namespace = ''] = ['schemaLocation', 'namespace'].map((name) =>
        attributeOf(node, name)?.trim(),
      );
      let target: Target | undefined = [...document.links].find(
        ([link]) =>
          link.schemaLocation?.trim() === location && (link.namespace?.trim() ?? '') === namespace,
      )?.[1];
      if (target && beside.includes(target)) target = undefined;
      else if (node.local === 'import' && !beside.some((each) => namespaceOf(each) === namespace))
        target ??= this.looseIn(namespace) ?? (namespace === XML_NS ? XML_ATTRIBUTES : undefined);
      // A link that led nowhere was not needed, and its location is not ours to send anybody to.
      if (!target && node.local !== 'import') return [];
      // That of a standard's schema, such as the SOAP encoding's, is its namespace, and says nothing new.
      if (
        !target &&
        location === namespace &&
        /^https?:/.test(namespace) &&
        !beside.some((each) => namespaceOf(each) === namespace)
      )
        return [node];
      return [withAttribute(node, 'schemaLocation', target && this.link(made, target))];
    });
  }
}

/** A document, and all that its links lead to. */
export function reachedFrom(start: Published): Published[] {
  const all = new Set([start]);
  for (const { links } of all) for (const each of links) all.add(each);
  return [...all];
}
