// Each dimension makes a document of size n, in the vocabulary of models.mjs. Where two things can
// multiply, such as depth and faults, both grow with n, so that their product shows.

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');
const root = (content, attributes = '') => `<r${attributes}>${content}</r>`;
const nested = (depth, content, start = '<r>', end = '</r>') =>
  start.repeat(depth) + content + end.repeat(depth);
const digits = (i) => String(i).padStart(6, '0');
/** Just within the default limits, so that what lies behind them is reached. */
const depthFor = (n) => Math.min(n, 990);
const longFor = (n, letter) => letter.repeat(Math.min(n * 8, 7900));
const items = (count) => times(count, (i) => `<i k="${i}"/>`);
const declarations = (count) => times(Math.min(count, 9000), (i) => ` xmlns:p${i}="urn:n${i}"`);
const XSI = ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** Each warning is read as a logger would read it. */
const REPAIRING = { malformed: 'warn', onWarning: ({ message }) => message.indexOf('\0') };
const dirty = (xml) => ({ xml, options: REPAIRING });
const DIRT = 'a&b &c; < \x01&#1;\uD800';

/** Documents that are held in memory. The quick check takes n as 100 and 1,000. */
export const DOCUMENTS = {
  breadth: (n) => root(items(n * 10)),
  depth: (n) => nested(depthFor(n), ''),
  'depth beyond the limit': (n) => nested(n * 20, ''),
  'depth with the limit lifted': (n) => ({
    xml: nested(n * 10, '<i/>'),
    options: { limits: { maxDepth: Infinity } },
  }),
  'breadth at depth': (n) => nested(depthFor(n), '<i/>'.repeat(n * 10)),
  'branches at depth': (n) => nested(depthFor(n), '<r><i/></r>'.repeat(n * 5)),
  'distinct names': (n) => root(times(n * 5, (i) => `<e${i}>1</e${i}>`)),
  'names that take turns': (n) => root(times(n * 2, (i) => `<e${i + 1}/><e${i}/>`).repeat(2)),
  'names in many orders': (n) =>
    root(times(n * 20, (i) => `<i><e${i % (n + 1)}/><e${(i * 7) % n}/></i>`)),
  'names in one order, a few at a time': (n) =>
    root(times(n * 20, (i) => `<i><e${i % (n + 1)}/><f${i % n}/></i>`)),
  'prefixes in values': (n) =>
    root(times(n * 5, (i) => `<i xmlns:p${i}="urn:n${i}" a="p${i}:x"/>`)),
  'names in a chain': (n) => root(times(n * 2, (i) => `<e${i}><e${i + 1}/></e${i}>`)),
  'names that differ in punctuation': (n) =>
    root(times(n * 5, (i) => `<e${i.toString(3).replace(/./g, (digit) => '-._'[digit])}/>`)),
  'name length': (n) => root(times(n / 10, (i) => `<${longFor(n, 'e')}${digits(i)}/>`)),
  'name length beyond the limit': (n) => root(`<${'e'.repeat(n * 2000)}/>`),
  'children of a long name': (n) => {
    const name = longFor(n, 'e');
    return root(nested(8, '<i/>'.repeat(n * 10), `<${name}>`, `</${name}>`));
  },
  'namespace length, on elements': (n) =>
    root(
      times(n * 10, (i) => `<p:e${digits(i)}/>`),
      ` xmlns:p="${longFor(n, 'u')}"`,
    ),
  'namespace length, on attributes': (n) =>
    root(
      times(n * 10, (i) => `<i p:a${digits(i)}=""/>`),
      ` xmlns:p="${longFor(n, 'u')}"`,
    ),
  'namespace length, on one tag': (n) =>
    root(
      '',
      ` xmlns:p="${longFor(n, 'u')}"${times(Math.min(n * 9, 9000), (i) => ` p:a${digits(i)}=""`)}`,
    ),
  'namespace length beyond the limit': (n) =>
    root('', ` xmlns:p="${'u'.repeat(n * 20)}"${times(n, (i) => ` p:a${digits(i)}=""`)}`),
  'namespaces in scope': (n) => root('<i/><h/>'.repeat(n * 2), declarations(n * 5)),
  'a namespace for each element': (n) => root(times(n * 2, (i) => `<i xmlns="urn:n${i}"/>`)),
  'prefixes that are bound again': (n) =>
    root(
      `<r${times(Math.min(n * 5, 9000), (i) => ` xmlns:p${i}="urn:v"`)}>${'<q:e q:a=""/>'.repeat(n * 5)}</r>`,
      ` xmlns:q="urn:u"${times(Math.min(n * 5, 9000), (i) => ` xmlns:p${i}="urn:u"`)}`,
    ),
  attributes: (n) => root(`<i${times(Math.min(n * 9, 9000), (i) => ` a${i}="1"`)}/>`.repeat(2)),
  'attributes around records': (n) => root('<h/><i/>'.repeat(n * 2), ` a="${'x'.repeat(n * 200)}"`),
  'text length': (n) => root(`<t>${'word '.repeat(n * 400)}</t>`),
  'text to escape': (n) => root(`<t><![CDATA[${'&'.repeat(n * 1000)}]]></t>`),
  'text in pieces': (n) => root(`<t>${'a&lt;\r<!---->'.repeat(n * 20)}</t>`),
  'mixed content': (n) => root('text<t>1</t>'.repeat(n * 20)),
  'mixed content with xsi:nil': (n) => root('text<t xsi:nil="true"/>'.repeat(n * 10), XSI),
  faults: (n) => root('<i v="x"/>'.repeat(n * 5)),
  'faults at depth': (n) => {
    const name = `${'p'.repeat(110)}:r`;
    const inner = nested(depthFor(n) - 1, '<i v="x"/>'.repeat(n * 5), `<${name}>`, `</${name}>`);
    return {
      xml: root(inner, ` xmlns="urn:g" xmlns:${'p'.repeat(110)}="urn:g"`),
      namespace: 'urn:g',
    };
  },
  'keys at depth': (n) => nested(depthFor(n), items(n * 5)),
  'keys at every depth': (n) =>
    times(depthFor(n), (d) => `<r>${times(5, (i) => `<i k="${d}.${i}" to="${d}.0"/>`)}`) +
    '</r>'.repeat(depthFor(n)),
  'key length': (n) => root(times(n / 5, (i) => `<i k="${'k'.repeat(17_000)}${digits(i)}"/>`)),
  'references ahead, at depth': (n) =>
    nested(
      depthFor(n),
      times(n * 3, (i) => `<i ref="d${i}" to="${i}"/>`) +
        times(n * 3, (i) => `<i id="d${i}" k="${i}"/>`),
    ),
  'orders of an xs:all': (n) =>
    root(
      times(
        n / 10,
        (a) => `<all>${times(100, (i) => `<e${(a * 7 + i * (1 + 2 * (a % 2))) % 200}/>`)}</all>`,
      ),
    ),
  'the XML declaration': (n) => `<?xml version="1.${'\r'.repeat(n * 10_000)}`,
  entities: (n) => `<!DOCTYPE r [<!ENTITY e "${'<i/>'.repeat(n)}">]>${root('&e;'.repeat(30))}`,
  'text from entities': (n) =>
    `<!DOCTYPE r [<!ENTITY e "${'1\n'.repeat(n)}">]>${root(`<t>${'&e;'.repeat(1000)}</t>`)}`,
  'entities beyond the limit': (n) =>
    `<!DOCTYPE r [<!ENTITY e "${'x'.repeat(n * 100)}">]>${root(`<t>${'&e;'.repeat(n * 10)}</t>`)}`,
  'repairs in one text': (n) => dirty(root(`<t>${DIRT.repeat(n * 3)}</t>`)),
  'repairs in one value': (n) => dirty(root(`<i k="${DIRT.repeat(n * 3)}"/>`)),
  'repairs at depth': (n) => dirty(nested(depthFor(n), `<t>${DIRT}</t>`.repeat(n))),
  'repairs in entities': (n) =>
    dirty(`<!DOCTYPE r [<!ENTITY e "${'<t>&x;</t>'.repeat(n / 10)}">]>${root('&e;'.repeat(100))}`),
  'repairs of long references': (n) =>
    dirty(root(`<t>${`&${longFor(n, 'e')}`.repeat(n / 10)}</t>`)),
  'repairs of prefixes': (n) => dirty(root(times(n * 3, (i) => `<p${i}:e q${i}:a=""/>`))),
  'repairs after the root': (n) => dirty(root('') + DIRT.repeat(n * 3)),
  'NULs after the root': (n) => root('') + '\0'.repeat(n * 1000),
  'attribute defaults': (n) =>
    `<!DOCTYPE r [<!ATTLIST i${times(n / 100, (i) => ` ${longFor(n, 'a')}${i} CDATA ""`)}>]>${root('<i/>'.repeat(n * 10))}`,
};

function* stream(count, make) {
  yield '<r>';
  for (let from = 0; from < count; from += 100) yield times(100, (i) => make(from + i));
  yield '</r>';
}

function* latin1(texts) {
  for (const text of texts) yield Buffer.from(text, 'latin1');
}

/** Documents that are too long to hold as instances. Only the APIs that promise to stream get them. */
export const STREAMS = {
  'a stream of keys': (n) => stream(n * 1000, (i) => `<i k="${i}"/>`),
  'a stream of references ahead': (n) => stream(n * 300, (i) => `<i to="${i}"/>`),
  'a stream of long names': (n) => stream(n * 2, (i) => `<${'e'.repeat(7900)}${i}/>`),
  *'a stream of names at every depth'(n) {
    const names = times(n * 2, (i) => `<e${i}/>`);
    for (let depth = 0; depth < 300; depth++) yield `<r>${names}`;
    yield '</r>'.repeat(300);
  },
  'a stream of repairs': (n) => dirty(latin1(stream(n * 20, () => '<i k="\xE9&">\x93 < \x01</i>'))),
  'a stream of namespaces': (n) => stream(n * 50, (i) => `<p${i}:e xmlns:p${i}="urn:n${i}"/>`),
};
