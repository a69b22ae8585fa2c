import {
  marshalStream,
  unmarshal,
  XmlAttribute,
  XmlElement,
  XmlRoot,
  XmlType,
  XmlWriter,
  xs,
  type QName,
} from 'xmlbind';
import { make, textOf, write } from '../support/helpers';

const DS = 'urn:ds';

function modelWith(prefix: string | undefined) {
  @XmlType({ namespace: DS, prefix })
  class Signature {
    @XmlAttribute({ type: xs.QName }) kind?: QName;
    @XmlElement('Value') value?: string;
    @XmlElement({ namespace: 'urn:doc' }) note?: string;
  }

  @XmlRoot('doc', { namespace: 'urn:doc' })
  class Doc {
    @XmlElement('Signature', { namespace: DS, type: () => [Signature] }) signatures: Signature[] =
      [];
    @XmlElement() last?: string;
  }
  return Doc;
}

const SIGNATURE = '<Signature xmlns="urn:ds"><Value>v</Value></Signature>';

describe.each([
  ["prefix: ''", modelWith(''), {}],
  ['defaultNamespaces', modelWith(undefined), { defaultNamespaces: [DS] }],
  ['defaultNamespaces, over a prefix of the class', modelWith('ds'), { defaultNamespaces: [DS] }],
])('%s', (_, Doc, given) => {
  const options = { ...given, declaration: false };
  const doc = make(Doc, { signatures: [{ value: 'v' }, { value: 'v' }], last: 'z' });
  const expected = `<doc xmlns="urn:doc">${SIGNATURE}${SIGNATURE}<last>z</last></doc>`;

  test('declares the namespace on each element that starts to use it', () => {
    expect(write(doc, options)).toBe(expected);
    expect(new XmlWriter(options).instance(doc).end()).toBe(expected);
  });

  test('holds when the root leaves before the rest is written', async () => {
    async function* signatures() {
      yield* doc.signatures;
    }
    const lazy = { signatures: signatures(), last: 'z' };
    expect(await textOf(marshalStream(lazy, { ...options, type: Doc }))).toBe(expected);
  });

  test('holds after a value has needed a prefix, and names inside stay right', () => {
    const first = { kind: { namespace: DS, local: 'k' }, note: 'n' };
    const mixed = make(Doc, { signatures: [first, { value: 'v' }] });
    const xml = write(mixed, options);
    expect(xml).toContain(SIGNATURE);
    expect(unmarshal(Doc, xml)).toEqual(mixed);
  });

  test('holds for what is added to a preserved document', () => {
    const kept = unmarshal(Doc, '<doc xmlns="urn:doc" xmlns:x="urn:ds"/>', { preserve: true });
    kept.signatures.push({ value: 'v' });
    expect(write(kept, options)).toBe(`<doc xmlns="urn:doc" xmlns:x="urn:ds">${SIGNATURE}</doc>`);
  });
});

test("prefixes wins over a class's prefix: ''", () => {
  const doc = make(modelWith(''), { signatures: [{ value: 'v' }] });
  expect(write(doc, { prefixes: { ds: DS } })).toContain('<ds:Signature><ds:Value>');
});
