import {
  marshal,
  unmarshal,
  XmlAttribute,
  XmlContext,
  XmlElement,
  XmlEntries,
  XmlGroup,
  XmlId,
  XmlIdRef,
  XmlRoot,
  XmlType,
  xs,
} from 'xmlbind';
import { marshalEnvelope } from 'xmlbind/soap';
import { keptSource } from '../../src/model/facts';
import * as plans from '../../src/plan/plan';
import { SimpleType } from '../../src/values/simple-type';
import { make, thrown, write, XSI } from '../support/helpers';

const keep = { preserve: true };

describe('a field that does not hold just what the document had', () => {
  class Counter {
    #count = 0;
    add = (more: number) => ((this.#count += more), this);
    static readonly type = {
      parse: (text) => new Counter().add(Number(text)),
      format: (counter) => String(counter.#count),
    };
  }

  class Login {
    @XmlAttribute({ type: String }) #user?: string;
    rename(user: string) {
      return this.#user !== user && (this.#user = user);
    }
  }

  @XmlRoot('host')
  class Host {
    #name?: string;
    @XmlAttribute()
    set name(name: string | undefined) {
      this.#name = name?.toLowerCase();
    }
    get name() {
      return this.#name;
    }
    @XmlElement({ type: () => Login }) login = new Login();
    @XmlElement({ type: Counter.type }) visits = new Counter();
    @XmlElement('alias', { type: [String], wrapper: 'aliases' }) aliases: string[] = [];
    @XmlElement({ type: Number }) get length() {
      return this.#name?.length;
    }
  }

  const xml = '<host name="ALPHA"><length>0</length></host>';

  test.each([
    ['nothing', () => undefined, xml],
    ['a setter', (h) => (h.name = 'Be'), '<host name="be"><length>2</length></host>'],
    ['a private field', (h) => h.login.rename('u'), xml.replace('<l', '<login user="u"/><l')],
    ['a value with a converter', (h) => h.visits.add(2), xml.replace('<l', '<visits>2</visits><l')],
    [
      'a generator in a new wrapper',
      (h) => (h.aliases = ['a'].values()),
      xml.replace('<l', '<aliases><alias>a</alias></aliases><l'),
    ],
  ])('is written once it changes: %s', (_, change, expected) => {
    const host = unmarshal(Host, xml, keep);
    change(host);
    expect(marshal(host)).toBe(expected);
  });
});

describe('what a lenient policy let pass', () => {
  class Task {
    @XmlId() id?: string;
    @XmlIdRef({ type: () => Task }) parent?: Task;
    @XmlIdRef({ type: () => [Task] }) needs: Task[] = [];
    @XmlElement('day', { type: [xs.int], minOccurs: 2 }) days: number[] = [];
  }
  @XmlRoot('tasks')
  class Tasks {
    @XmlElement('task', { type: () => [Task] }) tasks: Task[] = [];
  }
  const xml =
    '<tasks><task id="a" parent="far" needs="far  b"><day>1</day></task><task id="b" parent="a"/><task id="b"/></tasks>';
  const read = () => unmarshal(Tasks, xml, { preserve: true, invalid: 'ignore' });

  test('stays: unknown and repeated ids, and too few items', () => {
    expect(marshal(read())).toBe(xml);
  });

  test('gives way to an edit of its field', () => {
    const value = read();
    value.tasks[0].parent = value.tasks[1];
    expect(marshal(value)).toBe(xml.replace('parent="far"', 'parent="b"'));
  });

  test('is no excuse for a reference that an edit leaves dangling', () => {
    const value = read();
    value.tasks.shift();
    expect(thrown(() => marshal(value))).toMatchObject({
      code: 'DANGLING_REFERENCE',
      path: '/tasks/task[1]/@parent',
    });
  });
});

describe('the items of a group', () => {
  class Row {
    @XmlElement() label?: string = 'none';
    @XmlElement() cell?: string;
  }
  @XmlRoot('rows')
  class Rows {
    @XmlGroup({ type: () => [Row] }) rows: Row[] = [];
  }
  const read = () => unmarshal(Rows, '<rows><cell>1</cell><label>b</label></rows>', keep);

  test('write a default where only that keeps them apart', () => {
    const value = read();
    value.rows.reverse();
    expect(marshal(value)).toBe('<rows><label>b</label><label>none</label><cell>1</cell></rows>');
  });

  test('are refused if they would be read as one', () => {
    const value = read();
    value.rows.push(make(Row, { label: undefined, cell: '2' }));
    expect(() => marshal(value)).toThrow(/would be read as one/);
  });
});

describe('an instance that moves', () => {
  class Place {
    @XmlAttribute() use?: string;
    @XmlElement() town?: string;
  }
  @XmlRoot('a', { namespace: 'urn:a' })
  class A {
    @XmlElement({ type: () => Place }) at?: Place;
    @XmlElement({ type: () => Place, when: { use: 'post' } }) post?: Place;
  }
  @XmlRoot('b', { namespace: 'urn:b' })
  class B {
    @XmlElement({ type: () => Place }) at?: Place;
  }
  const xml = (uri) => `<a xmlns="${uri}"><at><town>T</town><x/></at></a>`;

  test('takes the namespace of its new field, and its unbound content keeps its own', () => {
    const { at } = unmarshal(A, xml('urn:a'), keep);
    expect(write(make(B, { at }))).toBe(
      '<b xmlns="urn:b"><at><town>T</town><x xmlns="urn:a"/></at></b>',
    );
  });

  test('leaves behind the names that were matched loosely', () => {
    const { at } = unmarshal(A, '<A><AT USE="u"><TOWN>T</TOWN></AT></A>', {
      preserve: true,
      ignoreCase: true,
      ignoreNamespaces: true,
    });
    expect(write(make(A, { at }))).toBe('<a xmlns="urn:a"><at use="u"><town>T</town></at></a>');
  });

  test('loses the attribute that chose its old field', () => {
    @XmlType()
    class Flag {}
    @XmlRoot('flags')
    class Flags {
      @XmlElement('flag', { type: () => [Flag], when: { on: 'yes' } }) raised: Flag[] = [];
      @XmlElement('flag', { type: () => [Flag] }) others: Flag[] = [];
    }
    const flags = unmarshal(Flags, '<flags><flag on="yes" x="1"/></flags>', keep);
    flags.others = flags.raised.splice(0);
    expect(marshal(flags)).toBe('<flags><flag x="1"/></flags>');
  });

  test('is refused where its attribute would send it to another field', () => {
    const a = unmarshal(A, '<a xmlns="urn:a"><at use="home"/></a>', keep);
    a.post = a.at;
    expect(() => marshal(a)).toThrow(/use must be "post" here, not "home"/);
  });
});

test('an xsi:type keeps its meaning where a QName takes the default namespace away', () => {
  @XmlType('Base', { subtypes: () => [Derived] })
  class Base {
    @XmlAttribute({ type: xs.QName }) role?: object;
  }
  @XmlType('Derived')
  class Derived extends Base {}
  @XmlRoot('r', { namespace: 'urn:r' })
  class Root {
    @XmlElement({ type: () => Base }) item!: Base;
  }
  const root = unmarshal(Root, `<r xmlns="urn:r" ${XSI}><item xsi:type="Derived"/></r>`, keep);
  root.item.role = { namespace: '', local: 'x' };
  expect(unmarshal(Root, marshal(root))).toStrictEqual(root);
});

test('entries that were matched in any namespace keep their own', () => {
  @XmlRoot('env')
  class Env {
    @XmlEntries() values!: Map<string, string>;
  }
  const xml = '<env xmlns="urn:a"><x>1</x><b:y xmlns:b="urn:b">2</b:y></env>';
  expect(marshal(unmarshal(Env, xml, { ...keep, ignoreNamespaces: true }))).toBe(xml);
});

describe('the context that writes', () => {
  @XmlType('Note')
  class Note {
    @XmlAttribute({ type: Boolean }) seen?: boolean;
  }
  @XmlType('Memo')
  class Memo extends Note {}
  @XmlRoot('log')
  class Log {
    @XmlElement({ type: Date }) at?: Date;
    @XmlElement('flag', { type: [Boolean], wrapper: 'flags' }) flags: boolean[] = [];
    @XmlElement({ type: () => Note }) note?: Note;
  }
  const legacy = new XmlContext([
    {
      classes: [Log, Memo],
      converters: [
        [Date, { parse: (text) => new Date(Number(text)), format: (date) => `${date.getTime()}` }],
        [Boolean, { parse: (text) => /^y$/i.test(text), format: (flag) => (flag ? 'Y' : 'N') }],
      ],
    },
  ]);
  const old = '<log><at>0</at><!--c--><flags><flag>y</flag></flags><note seen="N"/></log>';
  const usual =
    '<log><at>1970-01-01T00:00:00.000Z</at><!--c--><flags><flag>true</flag></flags><note seen="false"/></log>';

  test('spells anew the values that it would not read the same', () => {
    expect(legacy.marshal(legacy.unmarshal(Log, old, keep))).toBe(old);
    expect(marshal(legacy.unmarshal(Log, old, keep))).toBe(usual);
    expect(legacy.marshal(unmarshal(Log, usual, keep))).toBe(
      old.replace('>y<', '>Y<').replace('"N"', '"false"'),
    );
  });

  test('need not know a subtype that was read', () => {
    const xml = `<log xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><note i:type="Memo"/></log>`;
    expect(marshal(legacy.unmarshal(Log, xml, keep))).toBe(xml);
  });

  test('is not remembered: no part of a plan, and no converter, is reached from an instance', () => {
    const reached = new Set([keptSource(legacy.unmarshal(Log, old, keep))]);
    for (const value of reached)
      for (const inner of value instanceof Map ? [...value].flat() : Object.values(value))
        if (typeof inner === 'object' && inner) reached.add(inner);
    const compiled = [...Object.values(plans), SimpleType];
    expect(reached.size).toBeGreaterThan(20);
    expect([...reached].filter((each) => compiled.some((type) => each instanceof type))).toEqual(
      [],
    );
  });
});

test('a value that has become impossible to write is refused, and not taken for unchanged', () => {
  @XmlRoot('e')
  class Event {
    @XmlElement({ type: Date }) at!: Date;
  }
  const event = unmarshal(Event, '<e><at>2020-01-01T00:00:00Z</at></e>', keep);
  event.at.setTime(NaN);
  expect(thrown(() => marshal(event))).toMatchObject({ code: 'INVALID_VALUE', path: '/e/at' });
});

test('the attributes of a SOAP header are added to a preserved one', () => {
  @XmlRoot('token', { namespace: 'urn:t' })
  class Token {}
  const value = unmarshal(Token, `<token xmlns="urn:t" v='1'><!--c--></token>`, keep);
  expect(marshalEnvelope({ headers: [{ value, mustUnderstand: true }] })).toContain(
    `<token xmlns="urn:t" v='1' soap:mustUnderstand="1"><!--c--></token>`,
  );
});

describe('a preserved instance in a new parent, whose fields share a name', () => {
  class Part {
    @XmlAttribute({ type: String }) use?: string;
  }
  @XmlType()
  class Tool {}
  @XmlRoot('kit')
  class Kit {
    @XmlElement('part', { type: () => [Part], when: { use: 'spare' } }) spares: Part[] = [];
    @XmlElement('part', { type: () => [Part] }) parts: Part[] = [];
    @XmlElement('tool', { type: () => [Tool], when: { use: 'spare' } }) spareTools: Tool[] = [];
    @XmlElement('tool', { type: () => [Tool] }) tools: Tool[] = [];
  }
  const read = () => unmarshal(Kit, `<kit><part use='spare'/><part/><tool n='1'/></kit>`, keep);

  test('goes into a filtered field with the attribute that it had', () => {
    expect(write(make(Kit, { spares: read().spares }))).toBe(`<kit><part use='spare'/></kit>`);
  });

  test('goes into a filtered field with an attribute that is added for it', () => {
    expect(write(make(Kit, { spareTools: read().tools }))).toBe(
      `<kit><tool n='1' use='spare'/></kit>`,
    );
  });

  test('is refused where its attribute would lead to the other field', () => {
    expect(thrown(() => write(make(Kit, { parts: read().spares }))).message).toContain(
      'would be read back as Kit.spares',
    );
  });
});
