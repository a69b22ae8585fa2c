import {
  marshal,
  marshalStream,
  parseTree,
  unmarshal,
  XmlAttribute,
  XmlElement,
  XmlRoot,
  xs,
} from 'xmlbind';
import { make, textOf, XSI } from '../support/helpers';
import { All, Bold } from '../support/shapes';

class Dependency {
  @XmlElement({ required: true }) artifactId!: string;
  @XmlElement() version?: string;
  @XmlAttribute({ type: Boolean, default: false }) optional?: boolean;
}

@XmlRoot('project', { namespace: 'urn:pom' })
class Project {
  @XmlElement() name?: string;
  @XmlElement() version?: string;
  @XmlElement({ type: xs.int }) port?: number;
  @XmlElement('dependency', { type: () => [Dependency], wrapper: 'dependencies' })
  dependencies: Dependency[] = [];
}

const pom = `<?xml version='1.0' encoding="ISO-8859-1" ?>
<!DOCTYPE project [ <!ENTITY team "Caf&#233;"> ]>
<!-- licence -->
<project xmlns="urn:pom"
         xmlns:o='urn:other'  o:flag = "1" >
    <?build fast?>
    <version o:why="x">1.0</version> <!-- bump me -->
    <o:team>&team; &#x41;<![CDATA[<]]></o:team >
    <port>+0080</port>

    <dependencies>
        <!-- first -->
        <dependency optional='1'>
            <scope>test</scope>
            <artifactId>a</artifactId>
        </dependency>
        <dependency><artifactId>b</artifactId><version></version></dependency>
    </dependencies>
    <empty />
</project>
<!-- end -->
`;

function edit(change, xml = pom, type = Project, options = {}) {
  const value = unmarshal(type, xml, { preserve: true, ...options });
  change(value);
  return marshal(value);
}

test('an unchanged document comes back letter for letter, and the instance shows nothing of it', () => {
  for (const xml of [pom, pom.replaceAll('\n', '\r\n')])
    expect(edit(() => undefined, xml)).toBe(xml);
  const [kept, plain] = [unmarshal(Project, pom, { preserve: true }), unmarshal(Project, pom)];
  expect(kept).toStrictEqual(plain);
  expect(Reflect.ownKeys(kept)).toEqual(Reflect.ownKeys(plain));
});

test('an entity that holds markup comes back as that markup', () => {
  const xml =
    '<!DOCTYPE project [<!ENTITY v "<version >1</version>">]><project xmlns="urn:pom">a&v;b</project>';
  expect(edit((p) => (p.version = '2'), xml)).toBe(xml.replace('&v;', '<version >2</version>'));
});

const B = '        <dependency><artifactId>b</artifactId><version></version></dependency>\n';
const added = (id) =>
  `        <dependency>\n            <artifactId>${id}</artifactId>\n        </dependency>\n`;

test.each([
  ['a changed value', (p) => (p.version = '2 & 3'), '>1.0<', '>2 &amp; 3<'],
  ['a value set to what it was', (p) => (p.port = 80), '', ''],
  [
    'a changed attribute',
    (p) => (p.dependencies[0].optional = false),
    "optional='1'",
    "optional='false'",
  ],
  ['a removed attribute', (p) => (p.dependencies[0].optional = undefined), " optional='1'", ''],
  [
    'a default that is changed',
    (p) => (p.dependencies[1].optional = true),
    '<dependency><',
    '<dependency optional="true"><',
  ],
  ['a removed field', (p) => (p.port = undefined), '\n    <port>+0080</port>', ''],
  ['a new first field', (p) => (p.name = 'N'), '<version o', '<name>N</name>\n    <version o'],
  [
    'a new later field',
    (p) => (p.dependencies[0].version = '3'),
    'a</artifactId>',
    'a</artifactId>\n            <version>3</version>',
  ],
  ['an item added last', (p) => p.dependencies.push({ artifactId: 'c' }), B, B + added('c')],
  [
    'an item added between',
    (p) => p.dependencies.splice(1, 0, { artifactId: 'c' }),
    B,
    added('c') + B,
  ],
  ['an item removed', (p) => p.dependencies.pop(), B, ''],
])('%s changes only its own lines', (_, change, from, to) => {
  expect(edit(change)).toBe(pom.replace(from, to));
  expect(edit(change, pom.replaceAll('\n', '\r\n'))).toBe(
    pom.replace(from, to).replaceAll('\n', '\r\n'),
  );
});

test('items that change places take their unbound content along', () => {
  const written = edit((project) => project.dependencies.reverse());
  expect(written).toMatch(/artifactId>b<[^]*optional='1'>\s+<scope>test/);
  expect(written).toHaveLength(pom.length);
});

test('a new field goes after the comment on the line before it', () => {
  const xml = '<project xmlns="urn:pom">\n\t<name>N</name> <!-- n -->\n</project>';
  expect(edit((p) => (p.port = 1), xml)).toBe(xml.replace('-->', '-->\n\t<port>1</port>'));
});

test('an empty or missing wrapper is filled in the style of the document', () => {
  const around = (content) =>
    `<p:project xmlns:p="urn:pom">\n  <p:name>N</p:name>${content}\n</p:project>`;
  const filled =
    '\n  <p:dependencies>\n    <p:dependency>\n      <p:artifactId>c</p:artifactId>\n    </p:dependency>\n  </p:dependencies>';
  for (const before of ['', '\n  <p:dependencies/>', '\n  <p:dependencies>\n  </p:dependencies>']) {
    expect(edit((p) => p.dependencies.push({ artifactId: 'c' }), around(before))).toBe(
      around(filled),
    );
  }
});

test('an instance that moves to another document takes its namespaces and entities with it', () => {
  const source = `<!DOCTYPE p:project [<!ENTITY e "E">]><p:project xmlns:p="urn:pom" xmlns:o="urn:other">
    <p:dependencies><p:dependency><o:x a="&e;">&e;</o:x><plain/><p:artifactId>a</p:artifactId></p:dependency></p:dependencies></p:project>`;
  const { dependencies } = unmarshal(Project, source, { preserve: true });
  const [moved] = parseTree(marshal(make(Project, { dependencies }))).children[0].children;
  expect(moved.children).toMatchObject([
    { namespace: 'urn:other', attributes: [{ value: 'E' }], children: ['E'] },
    { namespace: '', local: 'plain' },
    { namespace: 'urn:pom', children: ['a'] },
  ]);
});

test('what was refused or repeated under a lenient policy stays', () => {
  const xml =
    '<project xmlns="urn:pom"><port>x</port><name>1</name><name>2</name><dependencies><dependency/></dependencies></project>';
  expect(edit(() => undefined, xml, Project, { invalid: 'ignore' })).toBe(xml);
  expect(edit((p) => (p.port = 1), xml, Project, { invalid: 'ignore' })).toBe(
    xml.replace('>x<', '>1<'),
  );
});

test('new elements go into the namespace that the document has for the model', () => {
  const xml = '<project><name>N</name></project>';
  expect(edit((p) => (p.port = 1), xml, Project, { ignoreNamespaces: true })).toBe(
    '<project><name>N</name><port>1</port></project>',
  );
});

test('bytes keep their encoding, and a string says the one it will be saved in', async () => {
  const latin = Buffer.from(
    '<?xml version="1.0" encoding="ISO-8859-1"?><project xmlns="urn:pom"><name>é</name></project>',
    'latin1',
  );
  const project = unmarshal(Project, latin, { preserve: true });
  expect(Buffer.from(await new Response(marshalStream(project)).arrayBuffer())).toEqual(latin);
  expect(marshal(project)).toBe(latin.toString('latin1').replace('ISO-8859-1', 'UTF-8'));
});

test('a list can be replaced by a lazy one', async () => {
  const project = unmarshal(Project, pom, { preserve: true });
  project.dependencies = (async function* () {
    yield { artifactId: 'z' };
  })();
  expect(unmarshal(Project, await textOf(marshalStream(project))).dependencies).toMatchObject([
    { artifactId: 'z' },
  ]);
});

describe('other shapes', () => {
  const xml = `<all xmlns="urn:all" xmlns:g="urn:f" ${XSI} g:x='1' sizes=" 1  02" chosen="a">
  <note xsi:nil="1"/>
  <g:circle id="a"><g:radius>1.0</g:radius></g:circle>
  <date>2024-01-01</date><!-- why --><value>1</value>
  <credit>1</credit>
  <p>a<!-- c -->b<b>c</b><i>unbound</i>d</p>
  <rate for="x" by="me">1.0</rate>
  <any xmlns="urn:any" k = "v"><![CDATA[t]]></any>
</all>`;

  test.each([
    ['nothing', () => undefined, '', ''],
    ['nil to a value', (all) => (all.note = 'n'), '<note xsi:nil="1"/>', '<note>n</note>'],
    ['an item of a spaced list', (all) => all.sizes.push(3), '" 1  02"', '"1 2 3"'],
    ['another attribute', (all) => (all.others['{urn:f}x'] = "it's"), "'1'", "'it&apos;s'"],
    [
      'a group',
      (all) => all.readings.push({ date: '2024-01-02' }),
      '1</value>',
      '1</value><date>2024-01-02</date>',
    ],
    [
      'the name of a choice',
      (all) => (all.ledger[0].name = 'debit'),
      '<credit>1</credit>',
      '<debit>1</debit>',
    ],
    ['mixed text', (all) => (all.paragraph.content[2] = 'e'), '</i>d', '</i>e'],
    [
      'mixed elements',
      (all) => all.paragraph.content.push(make(Bold, { text: 'f' })),
      'd</p>',
      'd<b>f</b></p>',
    ],
    ['a map value', (all) => all.rates.set('x', 2), '"me">1.0', '"me">2'],
    ['a tree', (all) => all.rest[0].children.push('u'), 'k = "v"><![CDATA[t]]>', 'k="v">tu'],
  ])('changing %s', (_, change, from, to) => {
    expect(edit(change, xml, All)).toBe(xml.replace(from, to));
  });

  test('changing an id changes the references to it', () => {
    expect(edit((all) => (all.figures[0].id = 'z'), xml, All)).toBe(xml.replaceAll('="a"', '="z"'));
  });
});
