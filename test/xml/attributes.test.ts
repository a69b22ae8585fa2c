import { XmlReader } from 'xmlbind';

async function outcome(chunks) {
  const events = [];
  try {
    for await (const event of XmlReader.stream(chunks)) events.push(event);
    return events;
  } catch ({ code, line, column }) {
    return { code, line, column };
  }
}

// A whole attribute in one chunk is taken in one step; one that is cut goes character by character.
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
])('%j reads the same whole and cut, positions too', async (xml, code) => {
  const whole = await outcome([xml]);
  expect(whole.code).toBe(code);
  expect(await outcome([...xml])).toEqual(whole);
});
