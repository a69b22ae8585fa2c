import { parseSaxStream, parseTree, XmlLimitError } from 'xmlbind';
import { endless, rejected, thrown } from '../support/helpers';

function expectLimit(error, name) {
  expect(error).toBeInstanceOf(XmlLimitError);
  expect(error.message).toContain(`limits.${name}`);
}

const bomb = (leaf, use) =>
  `<!DOCTYPE r [<!ENTITY e0 "${leaf}">${Array.from({ length: 30 }, (_, i) => `<!ENTITY e${i + 1} "&e${i};&e${i};">`).join('')}]>${use}`;

test.each([
  ['exponential', bomb('lol', '<r>&e30;</r>')],
  ['exponential, in an attribute', bomb('lol', '<r a="&e30;"/>')],
  ['exponential, of nothing', bomb('', '<r>&e30;</r>')],
  ['exponential, of markup', bomb('<a/>', '<r>&e30;</r>')],
  ['quadratic', `<!DOCTYPE r [<!ENTITY e "${'x'.repeat(50_000)}">]><r>${'&e;'.repeat(50_000)}</r>`],
  [
    'of defaults',
    `<!DOCTYPE r [<!ATTLIST a b CDATA "${'x'.repeat(50_000)}">]><r>${'<a/>'.repeat(50_000)}</r>`,
  ],
  [
    'a long chain',
    `<!DOCTYPE r [${Array.from({ length: 9000 }, (_, i) => `<!ENTITY e${i} "&e${i + 1};">`).join('')}]><r>&e0;</r>`,
  ],
])('an entity bomb: %s', (_, xml) =>
  expectLimit(
    thrown(() => parseTree(xml)),
    'maxEntityExpansion',
  ),
);

test('expansion may grow with the input, unless a limit was set', () => {
  const xml = `<!DOCTYPE r [<!ENTITY e "${'x'.repeat(90)}">]><r>${'&e;       '.repeat(130_000)}</r>`;
  expect(parseTree(xml).children[0]).toHaveLength(97 * 130_000);
  expectLimit(
    thrown(() => parseTree(xml, { limits: { maxEntityExpansion: 1000 } })),
    'maxEntityExpansion',
  );
});

test.each([
  ['open tags', '', '<a>', 'maxDepth'],
  ['attributes', '<a', (i) => ` a${i}=""`, 'maxAttributes'],
  ['a value', '<a b="', 'x\n'.repeat(50), 'maxTokenLength'],
  ['a comment', '<!--', 'x-'.repeat(50), 'maxTokenLength'],
  ['a name', '<', 'x'.repeat(100), 'maxTokenLength'],
  ['a text', '<a>', '&lt;'.repeat(50), 'maxTokenLength'],
  ['a text cut by comments', '<a>', `${'x'.repeat(99)}<!---->`, 'maxTokenLength'],
  ['CDATA', '<a><![CDATA[', ']'.repeat(100), 'maxTokenLength'],
  ['a DTD', '<!DOCTYPE a [', '<!-- -->'.repeat(10), 'maxTokenLength'],
  ['siblings', '<a>', '<b/>'.repeat(100), 'maxBytes'],
])('a stream of endless %s is refused and released', async (_, head, piece, name) => {
  const [source, state] = endless(head, piece);
  const limits = { maxTokenLength: 20_000, maxBytes: 500_000 };
  expectLimit(await rejected(parseSaxStream(source, {}, { limits })), name);
  expect(state.closed).toBe(true);
});

test('a limit is the most that is allowed', () => {
  const xml = '<a b="é" c=""><d>12345</d></a>';
  const limits = { maxDepth: 2, maxAttributes: 2, maxTokenLength: 5, maxBytes: 31 };
  expect(parseTree(xml, { limits }).local).toBe('a');
  for (const [name, most] of Object.entries(limits)) {
    expectLimit(
      thrown(() => parseTree(xml, { limits: { [name]: most - 1 } })),
      name,
    );
  }
});

test('depth and names beyond what is usual work when allowed', () => {
  const deep = Array.from({ length: 60_000 }, (_, i) => `<p${i}:a xmlns:p${i}="u${i}">`);
  const ends = deep.map((_, i) => `</p${i}:a>`).reverse();
  const tree = parseTree(`${deep.join('')}<p0:a/>${ends.join('')}`, {
    limits: { maxDepth: Infinity },
  });
  let last = tree;
  while (last.children.length > 0) last = last.children[0];
  expect(last.namespace).toBe('u0');
});

test('a limit that does not exist is refused', () => {
  expect(thrown(() => parseTree('<a/>', { limits: { maxSize: 1 } })).message).toMatch(
    /maxSize.*maxBytes/,
  );
});
