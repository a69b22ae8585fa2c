// Classes and a schema for the documents. The root `r` may hold itself, and `i` is a record.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  XmlAnyAttribute,
  XmlAnyElement,
  XmlAttribute,
  XmlElement,
  XmlEntries,
  XmlId,
  XmlIdRef,
  XmlMixed,
  XmlRoot,
  XmlText,
  xs,
} from 'xmlbind';
import { loadSchema } from 'xmlbind/schema';

/** A class, as `experimentalDecorators` would make it. Its fields may refer to the class itself. */
function annotated(name, namespace, fields, type = class {}) {
  for (const [key, mark] of Object.entries(fields(type))) mark(type.prototype, key);
  XmlRoot(name, { namespace })(type);
  return type;
}

class ReadsItself {
  readXml(reader) {
    reader.skipElement();
  }

  writeXml() {}
}

async function schemaIn(namespace) {
  const element = (i) => `<xs:element name="e${i}" type="xs:string" minOccurs="0"/>`;
  const p = namespace && 'g:';
  const names = namespace && `targetNamespace="${namespace}" xmlns:g="${namespace}"`;
  const schema = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" elementFormDefault="qualified" ${names}>
    <xs:element name="r">
      <xs:complexType mixed="true">
        <xs:choice minOccurs="0" maxOccurs="unbounded">
          <xs:element ref="${p}r"/>
          <xs:element name="t" type="xs:token" nillable="true"/>
          <xs:element name="i"><xs:complexType>
            <xs:attribute name="k"/><xs:attribute name="to"/><xs:attribute name="v" type="xs:int"/>
            <xs:attribute name="id" type="xs:ID"/><xs:attribute name="ref" type="xs:IDREF"/>
            <xs:anyAttribute processContents="lax"/>
          </xs:complexType></xs:element>
          <xs:element name="all"><xs:complexType>
            <xs:all>${Array.from({ length: 200 }, (_, i) => element(i)).join('')}</xs:all>
          </xs:complexType></xs:element>
          <xs:any namespace="##other" processContents="lax"/>
        </xs:choice>
        <xs:anyAttribute processContents="lax"/>
      </xs:complexType>
      <xs:unique name="keys"><xs:selector xpath=".//${p}i"/><xs:field xpath="@k"/></xs:unique>
      <xs:keyref name="links" refer="${p}keys"><xs:selector xpath=".//${p}i"/><xs:field xpath="@to"/></xs:keyref>
    </xs:element>
  </xs:schema>`;
  const folder = mkdtempSync(join(tmpdir(), 'xmlbind-growth-'));
  try {
    writeFileSync(join(folder, 'schema.xsd'), schema);
    return await loadSchema(join(folder, 'schema.xsd'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function modelsIn(namespace) {
  const root = (fields) =>
    annotated('r', namespace, (Root) => ({ r: XmlElement({ type: () => [Root] }), ...fields }));
  const Item = annotated('i', namespace, (Item) => ({
    k: XmlAttribute({ type: String }),
    v: XmlAttribute({ type: xs.int }),
    id: XmlId(),
    ref: XmlIdRef({ type: () => Item }),
  }));
  const Open = annotated('i', namespace, () => ({ others: XmlAnyAttribute() }));
  const Custom = annotated('i', namespace, () => ({}), class extends ReadsItself {});
  return {
    Item,
    Typed: root({
      i: XmlElement({ type: () => [Item] }),
      t: XmlElement({ type: [String], nillable: true }),
    }),
    Wild: root({
      i: XmlElement({ type: () => [Open] }),
      others: XmlAnyAttribute(),
      any: XmlAnyElement(),
    }),
    Maps: root({ i: XmlElement({ type: [String], key: '@k' }), entries: XmlEntries() }),
    Lists: root({ t: XmlElement({ type: [xs.list(xs.NMTOKEN)], nillable: true }) }),
    Customs: root({ i: XmlElement({ type: () => [Custom] }) }),
    Mixed: annotated('r', namespace, (Mixed) => ({
      content: XmlMixed(
        { r: () => Mixed, i: () => Item, t: { type: String, nillable: true } },
        { tagged: true, any: true, maxOccurs: 1e9 },
      ),
    })),
    Inner: annotated('r', namespace, () => ({ xml: XmlText({ innerXml: true }) })),
    empty: `<r xmlns="${namespace}"/>`,
    schema: await schemaIn(namespace),
  };
}
