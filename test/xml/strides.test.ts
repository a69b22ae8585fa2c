// The tokenizer takes plain text and tags in strides. Cut into single characters, all goes through saxes.
import fc from 'fast-check';
import { unmarshal, XmlElement, XmlReader, XmlRoot, xs } from 'xmlbind';
import * as strings from '../../src/xml/strings';

async function outcome(chunks) {
  const events = [];
  try {
    for await (const event of XmlReader.stream(chunks)) events.push(event);
    return events;
  } catch ({ code, line, column }) {
    return { code, line, column };
  }
}

test.each([
  ['<a b="1" c=""><d e="é"/></a>', undefined],
  [`<a  b = "1"\n c='"' d="'" e="x&amp;\ty" é="1" ><f/></a>`, undefined],
  ['<a b="1"c="2"></a>', 'MALFORMED'],
  ['<a 1b="1"></a>', 'MALFORMED'],
  ['<a -b="1"></a>', 'MALFORMED'],
  ['<a ="1"></a>', 'MALFORMED'],
  ['<a b="1" b="2"></a>', 'MALFORMED'],
  ['<a b="1" c="<"></a>', 'MALFORMED'],
  ['<a b="1" c="\u0001"></a>', 'ILLEGAL_CHARACTER'],
  ['<a :b="1"></a>', 'ILLEGAL_NAME'],
  [`<a b='1' c='x"y'/>`, undefined],
  [`<a b='1"></a>`, 'MALFORMED'],
  ['<a b="1"/ ></a>', 'MALFORMED'],
  ['<a>\r\n <b\r\n/>x\r\r\ny\r<![CDATA[\r\n]]></a >', undefined],
  ['<r><ab/><a/><ab/><abc/><ab/><aé/></r>', undefined],
  ['<r><ab></ab><ab></abc></r>', 'MALFORMED'],
  ['<r><a b="1" c="2"/><a b="1" b="2"/></r>', 'MALFORMED'],
  ['<r><a b="1" c="2"/><a c="1" c="2"/></r>', 'MALFORMED'],
  ['<r><a b="1" c="2"/><a b="1"/><a b="1" c="2" b="3"/></r>', 'MALFORMED'],
  ['<r xmlns:p="1" xmlns:q="2"><a p:b="" q:b=""/><a xmlns:q="1" p:b="" q:b=""/></r>', 'MALFORMED'],
  ['<r><a xmlns:p="1" p:b=""/><a p:b=""/></r>', 'BAD_NAMESPACE'],
])('%j reads the same whole and cut, positions too', async (xml, code) => {
  const whole = await outcome([xml]);
  expect(whole.code).toBe(code);
  expect(await outcome([...xml])).toEqual(whole);
});

test('line ends are normalized and counted in a text too long for a loop', async () => {
  const line = 'x'.repeat(50);
  const events = await outcome([`<a>${line}\r\n${line}\n${line}\r\nyz<b/></a>`]);
  expect(events[1].text).toBe(`${line}\n${line}\n${line}\nyz`);
  expect(events[2]).toMatchObject({ local: 'b', line: 4, column: 3 });
});

test('any document reads the same wherever it is cut, and codeAt never looks past a text', async () => {
  const { codeAt } = strings;
  const codes = [];
  const spy = jest.spyOn(strings, 'codeAt').mockImplementation((text, index) => {
    codes.push(codeAt(text, index));
    return codes.at(-1);
  });
  const run = fc.constantFrom(
    'x',
    ' ',
    '\n',
    '\r\n',
    '\r',
    'é',
    '色',
    '😀',
    '\u0085',
    '\u2028',
    '\uFFFD',
    '#',
    '\t',
    '-',
    ']',
    '>',
    '&lt;',
    'y'.repeat(41),
  );
  const text = fc.array(run, { maxLength: 4 }).map((runs) => runs.join(''));
  const name = fc.constantFrom('a', 'ab', 'a.b', 'é', 'xml:a');
  const space = fc.constantFrom(' ', ' ', '\r\n', '  ', '\n\t  ', ' \n', '\r');
  const attribute = fc
    .tuple(space, name, fc.constantFrom('"', "'"), text)
    .map(([before, key, quote, value]) => `${before}${key}=${quote}${value}${quote}`);
  const element = fc
    .tuple(name, fc.array(attribute, { maxLength: 2 }), fc.option(text, { freq: 3 }))
    .map(
      ([tag, attributes, inside]) =>
        `<${tag}${attributes.join('')}${inside === null ? '/>' : `>${inside}</${tag}>`}`,
    );
  const content = fc.array(
    fc.oneof(
      element,
      text,
      text.map((each) => `<![CDATA[${each}]]>`),
      text.map((each) => `<!--${each}-->`),
    ),
  );
  await fc.assert(
    fc.asyncProperty(content, fc.nat(), async (parts, at) => {
      const characters = [...`<r>${parts.join('')}</r>`];
      const expected = await outcome(characters);
      const cut = at % characters.length;
      const halves = [characters.slice(0, cut).join(''), characters.slice(cut).join('')];
      expect(await outcome(halves)).toEqual(expected);
    }),
    { seed: 1, numRuns: 300 },
  );
  spy.mockRestore();
  expect(codes.length).toBeGreaterThan(1000);
  expect(codes.filter(Number.isNaN)).toEqual([]);
});

test('indentation that binding has no use for is still counted in positions', () => {
  @XmlRoot('r')
  class R {
    @XmlElement({ type: [xs.int] }) n: number[] = [];
    @XmlElement() s?: string;
  }
  for (const end of ['\n', '\r\n']) {
    const xml = ['<r>', '\t<s>', ' </s>', '', '  <n>1</n>', '   <n>x</n>', '</r>'].join(end);
    const seen = [];
    expect(unmarshal(R, xml, { invalid: 'warn', onWarning: (each) => seen.push(each) }).s).toBe(
      '\n ',
    );
    expect(seen).toMatchObject([{ line: 6, column: 4 }]);
  }
});
