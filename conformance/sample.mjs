// Makes up a document for each global element of some schemas. It knows as much of XML Schema as
// the WSDLs of the suite need, and a context refuses a document that it gets wrong.
import { parseTree, XmlWriter } from 'xmlbind';

const XS = 'http://www.w3.org/2001/XMLSchema';
/** Below this depth, what is optional is left out. */
const FULL_DEPTH = 5;

const TEXTS = {
  anyURI: 'urn:sample',
  base64Binary: 'AQID',
  boolean: 'true',
  date: '2024-02-29',
  dateTime: '2024-02-29T12:30:00Z',
  decimal: '12.5',
  double: '1.5',
  duration: 'P1D',
  float: '1.5',
  hexBinary: '0A0B',
  normalizedString: 'é & b',
  string: 'é & <b>',
  time: '12:30:00',
  token: 'token',
};

const MATCHES = { '[A-Z]{2}\\-[1-9][0-9]?': 'AB-1' };

const get = (node, name) => node.attributes.find(({ local }) => local === name)?.value;
const childrenOf = (node, ...kinds) => node.children.filter(({ local }) => kinds.includes(local));

/** Gives each node the namespaces in scope, and its schema. */
function link(node, scope, schema = node) {
  Object.assign(node, { scope: { ...scope, ...node.namespaces }, schema });
  for (const child of node.children)
    if (child.children) link(Object.assign(child, { parent: node }), node.scope, schema);
  return node;
}

function nameIn(node, attribute) {
  const [local, prefix = ''] = get(node, attribute).trim().split(':').reverse();
  return { namespace: node.scope[prefix] ?? '', local };
}

class Sampler {
  writer = new XmlWriter();

  constructor(schemas) {
    this.schemas = schemas;
  }

  find({ namespace, local }, ...kinds) {
    return this.schemas
      .filter((schema) => (get(schema, 'targetNamespace') ?? '') === namespace)
      .flatMap((schema) => childrenOf(schema, ...kinds))
      .find((node) => get(node, 'name') === local);
  }

  /** A definition, or the name of a built-in type. */
  typeOf(node, attribute) {
    if (!get(node, attribute)) return childrenOf(node, 'complexType', 'simpleType')[0] ?? 'anyType';
    const name = nameIn(node, attribute);
    return name.namespace === XS ? name.local : this.find(name, 'complexType', 'simpleType');
  }

  text(type) {
    if (typeof type === 'string') return TEXTS[type] ?? '7';
    const [by] = childrenOf(type, 'restriction', 'list');
    const [facet] = childrenOf(by, 'enumeration', 'minInclusive');
    if (facet) return get(facet, 'value');
    const [pattern] = childrenOf(by, 'pattern');
    if (pattern) return MATCHES[get(pattern, 'value')];
    return this.text(this.typeOf(by, by.local === 'list' ? 'itemType' : 'base'));
  }

  nameOf(node, defaultForm) {
    const { schema } = node;
    const qualified =
      schema.children.includes(node) ||
      (get(node, 'form') ?? get(schema, defaultForm)) === 'qualified';
    const namespace = qualified ? (get(schema, 'targetNamespace') ?? '') : '';
    return { namespace, local: get(node, 'name').trim() };
  }

  element(node) {
    const { writer } = this;
    const declaration = get(node, 'ref') ? this.find(nameIn(node, 'ref'), 'element') : node;
    const type = this.typeOf(declaration, 'type');
    writer.startElement(this.nameOf(declaration, 'elementFormDefault'));
    if (type.local === 'complexType') {
      const layers = this.layersOf(type);
      for (const attribute of layers.flatMap((each) => childrenOf(each, 'attribute')))
        writer.attribute(
          this.nameOf(attribute, 'attributeFormDefault'),
          this.text(this.typeOf(attribute, 'type')),
        );
      for (const layer of layers) this.particles(layer);
      if (layers[0].parent?.local === 'simpleContent')
        writer.text(this.text(this.typeOf(layers[0], 'base')));
    } else writer.text(this.text(type));
    writer.endElement();
  }

  /** What holds a type's content, after that of the types that it extends. */
  layersOf(type) {
    const [derived] = childrenOf(type, 'complexContent', 'simpleContent');
    if (!derived) return [type];
    const [by] = childrenOf(derived, 'extension', 'restriction');
    const base = by.local === 'extension' && this.typeOf(by, 'base');
    return [...(base.local === 'complexType' ? this.layersOf(base) : []), by];
  }

  particles(parent) {
    const all = childrenOf(parent, 'element', 'any', 'sequence', 'choice', 'all');
    for (const node of parent.local === 'choice' ? all.slice(0, 1) : all) {
      const many = (get(node, 'maxOccurs') ?? '1') !== '1';
      const count = this.writer.depth < FULL_DEPTH ? 1 + many : Number(get(node, 'minOccurs') ?? 1);
      for (let i = 0; i < count; i++) {
        if (node.local === 'element') this.element(node);
        else if (node.local !== 'any') this.particles(node);
        else if (!get(node, 'namespace')) this.writer.element('{urn:sample}any', 'text');
      }
    }
  }
}

export function* samplesOf(documents) {
  const schemas = documents.map((xml) => link(parseTree(xml), {}));
  for (const element of schemas.flatMap((schema) => childrenOf(schema, 'element'))) {
    const sampler = new Sampler(schemas);
    sampler.element(element);
    yield sampler.writer.end();
  }
}
