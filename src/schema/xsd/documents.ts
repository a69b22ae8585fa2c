import { XML_NS, XS_NS, type QName } from '../../xml/names.js';
import { MarkupWriter } from '../../xml/writer.js';
import { Names, wordFor } from '../classes/naming.js';

/** An element of XML Schema, to be written. A value that is a name is given its prefix then. */
export interface XsdNode {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | QName | undefined>>;
  readonly children: readonly XsdNode[];
}

export function xsd(
  name: string,
  attributes: XsdNode['attributes'] = {},
  ...children: (XsdNode | undefined)[]
): XsdNode {
  return { name, attributes, children: children.filter((child) => child !== undefined) };
}

export function builtin(local: string): QName {
  return { namespace: XS_NS, local };
}

/** The schema documents being made, one for each namespace. */
export class Documents {
  private readonly definitions = new Map<string, XsdNode[]>();
  private readonly names = new Map<string, Names>();

  /** A name that is free in a namespace. Types and groups share one pool, which does no harm. */
  reserve(namespace: string, wish: string): QName {
    if (!this.names.has(namespace)) this.names.set(namespace, new Names());
    return { namespace, local: this.names.get(namespace)!.take(wish) };
  }

  add(namespace: string, definition: XsdNode): void {
    if (!this.definitions.get(namespace)?.push(definition))
      this.definitions.set(namespace, [definition]);
  }

  /** How something in one namespace's schema declares an element or attribute of any namespace. */
  declare(
    home: string,
    kind: 'element' | 'attribute',
    name: QName,
    own: XsdNode,
    use: XsdNode['attributes'],
  ): XsdNode {
    const { namespace, local } = name;
    const declared = { ...own, attributes: { name: local, ...own.attributes, ...use } };
    const form = namespace === '' ? 'unqualified' : 'qualified';
    const usual = kind === 'element' && home !== '' ? 'qualified' : 'unqualified';
    if (namespace === home || namespace === '')
      return {
        ...declared,
        attributes: { ...declared.attributes, form: form === usual ? undefined : form },
      };
    const global = { ...own, attributes: { name: local, ...own.attributes } };
    const other = this.definitions
      .get(namespace)
      ?.find((each) => each.name === kind && each.attributes.name === local);
    if (!other) this.add(namespace, global);
    if (!other || JSON.stringify(other) === JSON.stringify(global))
      return xsd(kind, { ref: name, ...use });
    // The global name has another type already. A group in that schema can hold a local one.
    const group = this.reserve(namespace, `${local}Group`);
    const inside = { ...declared, attributes: { ...declared.attributes, form } };
    const wrapper = kind === 'element' ? 'group' : 'attributeGroup';
    this.add(
      namespace,
      xsd(
        wrapper,
        { name: group.local },
        kind === 'element' ? xsd('sequence', {}, inside) : inside,
      ),
    );
    return xsd(wrapper, { ref: group });
  }

  /** The text of each document by its file name. The first imports all the others. */
  write(preferred: ReadonlyMap<string, string>): Map<string, string> {
    const [stems, taken] = [new Names(), new Names(['xs', 'xml', 'xmlns'])];
    const namespaces = [...this.definitions.keys()];
    const fileOf = new Map(
      namespaces.map((n, i) => [
        n,
        `${stems.take(
          i === 0
            ? 'schema'
            : wordFor(n, preferred)
                .toLowerCase()
                .replace(/[^a-z\d]+/g, '-'),
        )}.xsd`,
      ]),
    );
    const prefixes = new Map([
      [XS_NS, 'xs'],
      [XML_NS, 'xml'],
      ['', ''],
    ]);
    for (const namespace of namespaces)
      if (!prefixes.has(namespace))
        prefixes.set(namespace, taken.take(preferred.get(namespace) ?? 'tns'));
    return new Map(
      namespaces.map((namespace) => {
        const imports = namespaces
          .filter((other) => other !== namespace)
          .map((other) =>
            xsd('import', { namespace: other || undefined, schemaLocation: fileOf.get(other) }),
          );
        const attributes = namespace
          ? { targetNamespace: namespace, elementFormDefault: 'qualified' }
          : {};
        const bindings = [...prefixes]
          .filter(([uri]) => uri !== '' && uri !== XML_NS)
          .map(([uri, prefix]) => [prefix, uri] as const);
        const writer = new MarkupWriter({ indent: 2, prefixes: Object.fromEntries(bindings) });
        writeNode(
          writer,
          xsd('schema', attributes, ...imports, ...this.definitions.get(namespace)!),
          prefixes,
        );
        return [fileOf.get(namespace)!, `${writer.end()}\n`];
      }),
    );
  }
}

function writeNode(
  writer: MarkupWriter,
  { name, attributes, children }: XsdNode,
  prefixes: ReadonlyMap<string, string>,
): void {
  writer.startElement(`xs:${name}`);
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === 'string') writer.attribute(key, value);
    else if (value)
      writer.attribute(key, [prefixes.get(value.namespace), value.local].filter(Boolean).join(':'));
  }
  for (const child of children) writeNode(writer, child, prefixes);
  writer.endElement();
}
