import {
  marshal,
  marshalStream,
  unmarshal,
  XmlAttribute,
  XmlElement,
  XmlGroup,
  XmlMixed,
  XmlRoot,
  xs,
} from 'xmlbind';
import { bytes, make, thrown, write } from '../support/helpers';

class Job {
  @XmlAttribute() id?: string;
  @XmlAttribute() when?: string;
  @XmlElement() run?: string;
}

class Pair {
  @XmlElement() k?: string;
  @XmlElement() v?: string;
}

class Prose {
  @XmlMixed({ n: Number }) content: (string | number)[] = [];
}

@XmlRoot('plan')
class Plan {
  @XmlElement() title?: string;
  @XmlElement('job', { type: () => [Job] }) jobs: Job[] = [];
  @XmlElement('job', { type: () => [Job], wrapper: 'done' }) done: Job[] = [];
  @XmlElement('port', { type: [xs.int] }) ports: number[] = [];
  @XmlElement('env', { type: [String], key: '@name' }) env: Map<string, string> = new Map();
  @XmlGroup({ type: () => [Pair] }) pairs: Pair[] = [];
  @XmlElement({ type: () => Prose }) prose?: Prose;
}

const read = (xml) => unmarshal(Plan, xml, { preserve: true });

function edit(xml, change) {
  const plan = read(xml);
  change(plan);
  return marshal(plan);
}

const plan = (...lines) =>
  `<plan>\n${lines.map((line) => line && `  ${line}`).join('\n')}\n</plan>`;
const [A, B, C] = ['a', 'b', 'c'].map((id) => `<job id="${id}"/>`);
const job = (id) => make(Job, { id });

describe.each(['\n', '\r\n'])('in lines that end with %j', (newline) => {
  test.each([
    [
      'reordered items take each other’s places around strangers and blank lines',
      [A, '<x/>', B, '', C],
      (p) => p.jobs.push(p.jobs.shift()),
      [B, '<x/>', C, '', A],
    ],
    [
      'comments above and behind move with their items',
      ['<!--a1-->', '<!--a2-->', `${A} <!--a3-->`, B, '<!--c-->', C],
      (p) => p.jobs.reverse(),
      ['<!--c-->', C, B, '<!--a1-->', '<!--a2-->', `${A} <!--a3-->`],
    ],
    [
      'a comment above a blank line belongs to no item',
      ['<!--all-->', '', A, B, '<!--end-->'],
      (p) => p.jobs.reverse(),
      ['<!--all-->', '', B, A, '<!--end-->'],
    ],
    [
      'comments go with an item that is removed, and blank lines stay',
      [`${A} <!--a-->`, '', '<!--b-->', `${B} <!--b-->`, C],
      (p) => p.jobs.splice(1, 1),
      [`${A} <!--a-->`, '', C],
    ],
    [
      'a new item does not come between an item and its comments',
      ['<!--a-->', `${A} <!--a-->`],
      (p) => (p.jobs = [job('b'), ...p.jobs, job('c')]),
      [B, '<!--a-->', `${A} <!--a-->`, C],
    ],
    [
      'a new instance does not inherit the comment of the one it replaces',
      ['<!--a-->', A, '<x/>', B],
      (p) => (p.jobs[0] = job('c')),
      [C, '<x/>', B],
    ],
    [
      'an item that moves to another list takes its comments there',
      ['<!--a-->', `${A} <!--z-->`, '<done>', `  ${B}`, '</done>'],
      (p) => p.done.push(p.jobs.pop()),
      ['<done>', `  ${B}`, '  <!--a-->', `  ${A} <!--z-->`, '</done>'],
    ],
    [
      'simple values move with their spelling',
      ['<port>080</port> <!--web-->', '<port>22</port>'],
      (p) => p.ports.reverse(),
      ['<port>22</port>', '<port>080</port> <!--web-->'],
    ],
    [
      'a simple value that changes keeps its comment, even among equal ones',
      ['<port>1</port> <!--x-->', '<port>1</port> <!--y-->', '<port>2</port> <!--z-->'],
      (p) => (p.ports[0] = 2),
      ['<port>2</port> <!--x-->', '<port>1</port> <!--y-->', '<port>2</port> <!--z-->'],
    ],
    [
      'an entry is known by its key',
      ['<env name="a">1</env> <!--a-->', '<env name="b">2</env> <!--b-->'],
      (p) => p.env.delete('a') && p.env.set('b', '1'),
      ['<env name="b">1</env> <!--b-->'],
    ],
    [
      'the elements of a group move together',
      ['<!--1-->', '<k>a</k>', '<v>x</v>', '', '<k>b</k> <!--2-->', '<v>x</v> <!--3-->'],
      (p) => p.pairs.reverse(),
      ['<k>b</k> <!--2-->', '<v>x</v> <!--3-->', '', '<!--1-->', '<k>a</k>', '<v>x</v>'],
    ],
    ['a line that goes on keeps its margin', [`${A} ${B}`], (p) => p.jobs.shift(), [B]],
    [
      'a new text has the line ends of the file',
      ['<title>a</title>', '<job><run><![CDATA[a]]></run></job>'],
      (p) => (p.title = p.jobs[0].run = 'b\nc'),
      ['<title>b\nc</title>', '<job><run><![CDATA[b\nc]]></run></job>'],
    ],
    [
      'a new attribute is spaced and quoted like the last',
      ['<job', "   id = 'a'/>"],
      (p) => (p.jobs[0].when = "o'clock"),
      ['<job', "   id = 'a'", "   when = 'o&apos;clock'/>"],
    ],
    [
      'the space in an empty tag is for empty tags, old and new',
      ['<job />', '<job id="a" />'],
      (p) => p.jobs.push(job('b')) && (p.jobs[0].run = 'x'),
      ['<job>', '  <run>x</run>', '</job>', '<job id="a" />', '<job id="b" />'],
    ],
  ])('%s', (_, before, change, after) => {
    const text = (lines) => plan(...lines).replaceAll('\n', newline);
    expect(edit(text(before), change)).toBe(text(after));
  });
});

test('an item takes its comments to another document, preserved or new', () => {
  const { jobs } = read(plan('<!--a\nb-->', `${A} <!--c-->`));
  expect(edit(`<plan>\r\n\t${B}\r\n</plan>`, (p) => p.jobs.push(...jobs))).toBe(
    `<plan>\r\n\t${B}\r\n\t<!--a\r\nb-->\r\n\t${A} <!--c-->\r\n</plan>`,
  );
  expect(write(make(Plan, { jobs }), { indent: 2 })).toBe(plan('<!--a\nb-->', '<!--c-->', A));
});

test('new elements are laid out in a file whose lines end with CR alone', () => {
  const written = edit('<plan>\r</plan>', (p) => p.done.push(job('a')));
  expect(written).toBe(plan('<done>', `  ${A}`, '</done>').replaceAll('\n', '\r'));
});

test('CDATA is split around what it cannot hold', () => {
  const written = edit('<plan><title><![CDATA[a]]></title></plan>', (p) => (p.title = '<]]>'));
  expect(written).toBe('<plan><title><![CDATA[<]]]]><![CDATA[>]]></title></plan>');
});

test.each([
  [']]<n>1</n>>', ']]>'],
  ['a\r<n>1</n>\nb', 'a\n\nb'],
])('texts that come to meet keep their meaning: %j', (content, joined) => {
  const written = edit(`<plan><prose>${content}</prose></plan>`, (p) =>
    p.prose.content.splice(1, 1),
  );
  expect(unmarshal(Plan, written).prose!.content).toEqual([joined]);
});

test('a byte-order mark stays, from a string or bytes and to either', async () => {
  const xml = '\uFEFF<plan><title>a</title></plan>';
  for (const input of [xml, bytes(xml)]) {
    expect(edit(input, (p) => (p.title = 'b'))).toBe(xml.replace('>a', '>b'));
    const streamed = await new Response(marshalStream(read(input))).arrayBuffer();
    expect([...new Uint8Array(streamed)]).toEqual([...bytes(xml)]);
  }
  expect(marshal(read(xml), { fragment: true })).toBe(xml.slice(1));
});

test('what only XML 1.1 allows is refused where the declaration is left out', () => {
  const xml = '<?xml version="1.1"?><plan><title>&#x7;</title></plan>';
  expect(marshal(read(xml))).toBe(xml);
  expect(thrown(() => write(read(xml)))).toMatchObject({ code: 'ILLEGAL_CHARACTER' });
});

test('space at the very start, and references that stand for nothing, stay', () => {
  for (const xml of ['\n <plan/>', '<!DOCTYPE plan [<!ENTITY e "">]><plan>&e;<x>&e;</x></plan>'])
    expect(marshal(read(xml))).toBe(xml);
});
