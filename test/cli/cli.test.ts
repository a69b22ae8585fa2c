import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ROOT } from '../support/compile';
import { folderWith } from '../support/files';
import { CLI, node } from '../support/run';
import { root, xsd } from '../support/xsd';

const order = (n) => `<o id="${n}"><total>1.50</total></o>`;
const good = `<r>${order(1)}${order(2)}</r>`;
const at = folderWith(
  {
    's.xsd': xsd(
      root(
        '<xs:sequence><xs:element name="o" maxOccurs="unbounded"><xs:complexType><xs:sequence><xs:element name="total" type="xs:decimal"/></xs:sequence><xs:attribute name="id" type="xs:long"/></xs:complexType></xs:element></xs:sequence>',
      ),
    ),
    'wrong.xsd': xsd('\n<xs:element name="r" type="Nope"/>'),
    'good.xml': good,
    'bad.xml': `<r>\r\n\t${order('x')}\r\n<o><sum/></o>\r\n</r>`,
    'large.xml.gz': gzipSync(`<r>${order(1).repeat(400_000)}</r>`),
    'model.ts': `import { XmlElement, XmlRoot } from 'xmlbind';
      @XmlRoot('note') export class Note { @XmlElement({ type: Number }) n?: number; }`,
  },
  join(ROOT, 'out'),
);
const xmlbind = (line, input?, flags = []) =>
  node([...flags, CLI, ...line.split(' ')], { cwd: at(), input });

test('every command has help with examples, and a wrong call exits with 2', () => {
  for (const command of ['generate', 'infer', 'convert', 'check', 'schema']) {
    expect(xmlbind(`${command} --help`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Examples:\n  xmlbind ${command} `),
    });
  }
  for (const line of [
    'nonsense',
    'generate s.xsd',
    'convert good.xml',
    'convert good.xml -s s.xsd --to yaml',
    'check missing.xml',
  ]) {
    expect(xmlbind(line)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.not.stringMatching(/^$|\n\s+at /),
    });
  }
});

test('check lists every problem with its place and an excerpt', () => {
  const { status, stdout, stderr } = xmlbind('check good.xml bad.xml --schema s.xsd');
  expect([status, stdout]).toEqual([1, 'good.xml: valid\nbad.xml: 2 problems\n']);
  expect(stderr.split('\n')).toEqual([
    expect.stringMatching(/^bad\.xml:2:2: error: The attribute id: "x" .* \(at \/r\/o\/@id\)$/),
    ` 2 |  ${order('x')}`,
    '   |  ^',
    'bad.xml:3:4: error: <sum> is not allowed here: expected total (at /r/o[2]/sum)',
    ' 3 | <o><sum/></o>',
    '   |    ^',
    '',
  ]);
});

test('check reads standard input, and shows no control characters', () => {
  expect(xmlbind('check', good)).toMatchObject({ status: 0, stdout: '<stdin>: well-formed\n' });
  const { status, stderr } = xmlbind('check -q -', '<r>\x1B[2J</r>');
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^<stdin>:1:4: error: .*U\+001B.*\n 1 \| <r>\uFFFD\[2J/),
  ]);
});

test('a wrong schema is shown in the same way, and exits with 2', () => {
  expect(xmlbind('check good.xml -s wrong.xsd')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^wrong\.xsd:2:1: error: .*Nope.*\n 2 \| <xs:element/),
  });
});

test('convert goes to JSON and back', () => {
  const { stdout } = xmlbind('convert good.xml --schema s.xsd --to json');
  expect(JSON.parse(stdout)).toEqual({
    $name: 'r',
    o: [
      { id: '1', total: '1.50' },
      { id: '2', total: '1.50' },
    ],
  });
  expect(xmlbind('convert --schema s.xsd', stdout).stdout.replace(/^<\?.*|\s*\n\s*/g, '')).toBe(
    good,
  );
  expect(xmlbind('convert --schema s.xsd', '{"o":[{"total":1}]}')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('/o/0/total'),
  });
});

test('convert streams records in each format, and those before a fault too', () => {
  const records = (to, input) => xmlbind(`convert -s s.xsd --path r/o --to ${to}`, input);
  expect(JSON.parse(records('json', good).stdout)).toHaveLength(2);
  expect(records('xml', good).stdout).toMatch(/^<o id="1">\n {2}<total>/);
  expect(records('ndjson', `<r>${order(1)}<o/></r>`)).toMatchObject({
    status: 1,
    stdout: '{"$name":"o","id":"1","total":"1.50"}\n',
  });
});

test('convert needs little memory for a large file', () => {
  const { status } = xmlbind(
    'convert large.xml.gz -s s.xsd -p r/o -t ndjson -o large.ndjson',
    undefined,
    ['--max-old-space-size=32'],
  );
  expect([status, readFileSync(at('large.ndjson'), 'utf8').split('\n').length]).toEqual([
    0, 400_001,
  ]);
});

test('a closed pipe ends it quietly', async () => {
  const child = spawn(
    process.execPath,
    [CLI, ...'convert large.xml.gz -s s.xsd -p r/o -t ndjson'.split(' ')],
    { cwd: at() },
  );
  const complaints = [];
  child.stderr.on('data', (data) => complaints.push(`${data}`));
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect([(await once(child, 'close'))[0], complaints]).toEqual([0, []]);
});

test('a terminal is shown progress', () => {
  const asTerminal = [
    '--import',
    'data:text/javascript,process.stderr.isTTY=true;let t=0;Date.now=()=>t+=100',
  ];
  expect(xmlbind('check large.xml.gz', undefined, asTerminal).stderr).toMatch(
    /large\.xml\.gz: \d+ MB/,
  );
});

test('generate writes classes that convert can use', () => {
  expect(xmlbind('generate s.xsd --out gen --root r').status).toBe(0);
  expect(readdirSync(at('gen'))).toContain('index.ts');
  expect(JSON.parse(xmlbind('convert good.xml --classes gen/index.ts').stdout).o).toHaveLength(2);
  expect(xmlbind('check bad.xml --classes gen/index.ts').status).toBe(1);
});

test('infer prints classes, and schema prints XML Schema', () => {
  expect(xmlbind('infer good.xml -', '<r><zip>01</zip></r>').stdout).toMatch(
    /zip\?: string;[^]*o: O\[\]/,
  );
  expect(xmlbind('infer -', '<r>').status).toBe(1);
  expect(xmlbind('schema model.ts').stdout).toContain(
    '<xs:element name="n" type="xs:double" minOccurs="0"/>',
  );
});
