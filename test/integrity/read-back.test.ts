// Values that a plain spelling would turn into others, each beside the nearest that is written as ever.

import { converters, parseTree, unmarshal, xs } from 'xmlbind';
import { XmlAnyAttribute, XmlAnyElement, XmlAttribute, XmlChoice, XmlElement } from 'xmlbind';
import { XmlEntries, XmlGroup, XmlRoot, XmlText, XmlType } from 'xmlbind';
import { make, thrown, write } from '../support/helpers';
import { load, root } from '../support/xsd';

/** A root class `r` with these decorators, whose fields start as `initial` gives them. */
function model(fields, initial = () => ({})) {
  class R {
    constructor() {
      Object.assign(this, initial());
    }
  }
  for (const key in fields) fields[key](R.prototype, key);
  XmlRoot('r')(R);
  return R;
}

function expectWritten(type, values, xml) {
  expect(write(make(type, values))).toBe(xml);
  expect(unmarshal(type, xml)).toMatchObject(values);
}

function expectRefused(type, values, words) {
  const error = thrown(() => write(make(type, values)));
  expect([error.code, error.message]).toEqual(['INVALID_VALUE', expect.stringContaining(words)]);
}

const text = (options = {}) => XmlElement({ type: String, ...options });
const attribute = (type, options = {}) => model({ v: XmlAttribute({ type, ...options }) });

describe('a name from the data', () => {
  test('is refused where a field, a wrapper or an earlier wildcard would read it', () => {
    const Group = model({ rest: XmlEntries() });
    const R = model({
      role: text(),
      tag: text({ wrapper: 'tags' }),
      group: XmlGroup({ type: Group }),
    });
    const group = (key) => ({ group: make(Group, { rest: new Map([[key, 'x']]) }) });
    expectWritten(R, group('other'), '<r><other>x</other></r>');
    expectRefused(R, group('role'), '<role> would be read back as R.role');
    expectRefused(R, group('tags'), 'the wrapper of R.tag');

    const Two = model({ one: XmlAnyElement({ list: false }), more: XmlAnyElement() });
    const [a, b] = [parseTree('<a/>'), parseTree('<b/>')];
    expect(write(make(Two, { one: a, more: [b] }))).toBe('<r><a/><b/></r>');
    expectRefused(Two, { more: [b] }, 'as R.one');
  });

  test("is refused where it is one of the choice's own", () => {
    const R = model({ v: XmlChoice({ a: xs.int }, { any: true }) });
    expectRefused(R, { v: parseTree('<a>1</a>') }, 'the alternative "a"');
  });

  test('is refused where an earlier attribute wildcard would read it', () => {
    const R = model({ x: XmlAnyAttribute({ namespace: '##local' }), rest: XmlAnyAttribute() });
    expectWritten(R, { rest: { 'xml:lang': 'en' } }, '<r xml:lang="en"/>');
    expectRefused(R, { rest: { k: '1' } }, 'belongs to R.x');
  });

  test("is written where a schema's order tells it from a field", async () => {
    const context = await load(
      root(
        '<xs:sequence><xs:element name="a" type="xs:int"/><xs:any processContents="skip"/></xs:sequence>',
      ),
    );
    const xml = '<r><a>1</a><a>x</a></r>';
    expect(write(context.unmarshal(xml))).toBe(xml);
  });
});

test("an element is refused where it passes another field's filter", () => {
  const Link = model({ rel: XmlAttribute({ type: String }) });
  const R = model({
    self: XmlElement('l', { type: Link, when: { rel: 'self' } }),
    others: XmlElement('l', { type: [Link] }),
  });
  const others = (rel) => ({ others: [make(Link, { rel: 'up' }), make(Link, { rel })] });
  expectWritten(R, others('next'), '<r><l rel="up"/><l rel="next"/></r>');
  expectRefused(R, others('self'), 'R.others: the element <l> would be read back as R.self');
});

test('a subtype is refused where its name is that of another type', () => {
  @XmlType('Shape', { subtypes: () => [Round, Circle] })
  class Shape {}
  @XmlType('Circle')
  class Round extends Shape {}
  class Circle extends Shape {
    @XmlAttribute({ type: xs.int }) r?: number;
  }
  const R = model({ v: XmlElement({ type: Shape }) });
  expect(unmarshal(R, write(make(R, { v: new Round() }))).v).toBeInstanceOf(Round);
  expectRefused(R, { v: new Circle() }, 'Give Circle a name');
});

test('a union respells a value that an earlier member would take, or refuses it', () => {
  const flag = attribute(xs.union(xs.boolean, xs.int));
  expectWritten(flag, { v: 1 }, '<r v="+1"/>');
  expectWritten(flag, { v: 2 }, '<r v="2"/>');
  const code = attribute(xs.union(xs.int, xs.string));
  expectWritten(code, { v: 'five' }, '<r v="five"/>');
  expectRefused(code, { v: '5' }, 'would be read back as xs.int');
  expect(unmarshal(attribute(xs.union(xs.int, xs.string), { default: '5' }), '<r/>').v).toBe('5');
  const when = attribute(xs.union(converters.date('d.M.yyyy'), Date));
  expectWritten(when, { v: new Date(0) }, '<r v="1.1.1970"/>');
  expectWritten(when, { v: new Date(1) }, '<r v="1970-01-01T00:00:00.001Z"/>');
});

test('a date is padded only where it would be misread', () => {
  const R = attribute(converters.date('yyyyMd'));
  expectWritten(R, { v: new Date('2024-11-01') }, '<r v="2024111"/>');
  expectWritten(R, { v: new Date('2024-01-11') }, '<r v="20240111"/>');
});

describe('an empty value', () => {
  const none = new Uint8Array();

  test('of bytes is kept', () => {
    const choice = model({ v: XmlChoice({ s: String, b: Uint8Array }, { tagged: true }) });
    expectWritten(choice, { v: { name: 'b', value: none } }, '<r><b/></r>');
    const optional = model({ v: XmlElement({ type: Uint8Array }) });
    expectWritten(optional, { v: none }, '<r><v> </v></r>');
    expect(unmarshal(optional, '<r><v/></r>').v).toBeUndefined();
    expectWritten(attribute(xs.hexBinary, { defaultText: '' }), { v: none }, '<r v=""/>');
  });

  test('of a list does not turn into the items that it starts with', () => {
    const filled = () => ({ v: [1] });
    const list = (options) => model({ v: XmlElement({ type: [xs.int], ...options }) }, filled);
    expectWritten(attribute([xs.int]), { v: [] }, '<r/>');
    expectWritten(model({ v: XmlAttribute({ type: [xs.int] }) }, filled), { v: [] }, '<r v=""/>');
    expectWritten(list({ wrapper: 'w' }), { v: [] }, '<r><w/></r>');
    expectRefused(list({}), { v: [] }, 'the items of its initializer');
    expectRefused(list({ default: [2] }), { v: [].values() }, 'the items of its default');
  });

  test('of a string does not turn into the defaultText', () => {
    expectWritten(attribute(xs.token, { defaultText: 'd' }), { v: '' }, '<r v=" "/>');
    expectRefused(attribute(String, { defaultText: 'd' }), { v: '' }, 'its defaultText "d"');
    const Note = model({ text: XmlText({ type: String }) });
    const R = model({ v: XmlElement({ type: Note, defaultText: 'd' }) });
    expectRefused(R, { v: make(Note, { text: '' }) }, 'its defaultText "d"');
  });

  test('from a converter is written only if absence gives the same', () => {
    const mark = { parse: (found) => found === 'Y', format: (value) => (value ? 'Y' : '') };
    expectWritten(attribute(mark, { default: false }), { v: false }, '<r v=""/>');
    expectRefused(attribute(mark), { v: false }, 'acceptsEmpty');
  });

  test('of a group is refused where it must show', () => {
    const Group = model({ tags: XmlElement({ type: [String], collection: Set }) });
    const empty = make(Group, { tags: new Set() });
    expectRefused(model({ v: XmlGroup({ type: [Group] }) }), { v: [empty] }, 'nothing to write');
    const R = model({ v: XmlGroup({ type: Group, required: true }) });
    expect(thrown(() => write(make(R, { v: empty }))).code).toBe('MISSING_REQUIRED');
  });
});
