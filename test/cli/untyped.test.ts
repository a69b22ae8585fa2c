import { CLI, node } from '../support/run';

const convert = (flags, input) => node([CLI, 'convert', ...flags.split(' ')], { input });

function json(xml, flags = '--to json') {
  const { status, stdout, stderr } = convert(flags, xml);
  expect([status, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

test('with no model, values stay strings and names stay as written', () => {
  const xml = `<s:box xmlns:s="urn:s" xmlns="urn:d" s:id="007">
    <n>0010</n>
    <n unit="kg">1.50</n>
    <__proto__> a<![CDATA[<]]>&amp; </__proto__>
    <none/>
  </s:box>`;
  expect(Object.entries(json(xml))).toEqual([
    ['$name', 's:box'],
    ['@xmlns:s', 'urn:s'],
    ['@xmlns', 'urn:d'],
    ['@s:id', '007'],
    ['n', ['0010', { '@unit': 'kg', $text: '1.50' }]],
    ['__proto__', ' a<& '],
    ['none', ''],
  ]);
});

test('children that keys cannot keep in order are one list', () => {
  expect(json('<r><a>1</a><b/><a>2</a></r>').$content).toEqual([
    { $name: 'a', $text: '1' },
    { $name: 'b' },
    { $name: 'a', $text: '2' },
  ]);
});

test.each([
  '<r><a>01</a><b/><a>02</a></r>',
  '<p>one <b>two</b> <i>three</i></p>',
  '<p><b>two</b> <i>three</i></p>',
  '<r xml:space="preserve"><a>\n<b/>\n</a></r>',
  '<r xmlns="urn:a" xmlns:p="urn:p"><a xmlns="" p:x="1&#10;"/><p:a xmlns:p="urn:q">p:v</p:a></r>',
])('%j comes back from JSON', (xml) => {
  const back = convert('--to xml', JSON.stringify(json(xml))).stdout;
  expect(back.replace(/^<\?.*?\?>/, '').replace('&#xA;', '&#10;')).toBe(`${xml}\n`);
});

test('a record has the namespaces that it inherits', () => {
  expect(json('<r xmlns:p="urn:p"><!-- a --><p:a>1</p:a><b/><p:a/></r>', '-t json -p r/a')).toEqual(
    [
      { $name: 'p:a', '@xmlns:p': 'urn:p', $text: '1' },
      { $name: 'p:a', '@xmlns:p': 'urn:p' },
    ],
  );
});

test('what JSON has no place for is reported, once for each kind', () => {
  const { status, stderr } = convert('--to json', '<!DOCTYPE r><r><!--a--><!--b--><?p?></r>');
  expect([status, stderr.match(/warning: .* left out/g)]).toEqual([
    0,
    ['The DOCTYPE is', 'Comments are', 'Processing instructions are'].map(
      (what) => `warning: ${what} left out`,
    ),
  ]);
});

test.each([
  ['<r/><r/>', 'error'],
  ['{"a":"1"}', '"$name" in the JSON or with --root'],
  ['{"$name":"r","a":1.50}', 'Put it in quotes'],
  ['{"$name":"r","a":null}', 'Expected a string, not null'],
  ['{"$name":"r","a b":""}', 'a b'],
  ['{"$name":"p:r"}', 'prefix'],
  ['{"$name":"r","a":{"$value":"1"}}', '"$value" has no meaning'],
  [`{"$name":"r",${'"a":{'.repeat(5000)}${'}'.repeat(5001)}`, 'elements deep'],
])('bad input %# is refused with no output', (input, message) => {
  expect(convert('--to xml', input)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('--root names the element of JSON that has no name', () => {
  expect(convert('--to xml --root r', '{"a":[1,true]}').stdout).toContain(
    '<r><a>1</a><a>true</a></r>',
  );
});
