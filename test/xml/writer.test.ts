import { events, parseTree, XmlWriter } from 'xmlbind';
import { make, thrown } from '../support/helpers';
import { Book } from '../support/library';

const bare = (options = {}) => new XmlWriter({ declaration: false, ...options });

test('writes every kind of markup', () => {
  const text = new XmlWriter({ indent: 1 })
    .doctype({ name: 'r', systemId: 'r.dtd', internalSubset: '<!ENTITY e "1">' })
    .processingInstruction('pi', 'data')
    .startElement('p:r', { 'xmlns:p': 'urn:p', a: '"\n' })
    .comment(' c ')
    .element('t', '<&>')
    .startElement('c')
    .cdata(']]>')
    .endElement()
    .instance(make(Book, { title: 'T' }), { rootName: '{urn:p}book' })
    .endElement()
    .end();
  expect(text.split('\n')).toEqual([
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY e "1">]>',
    '<?pi data?>',
    '<p:r xmlns:p="urn:p" a="&quot;&#10;">',
    ' <!-- c -->',
    ' <t>&lt;&amp;&gt;</t>',
    ' <c><![CDATA[]]]]><![CDATA[>]]></c>',
    ' <p:book>',
    '  <p:title>T</p:title>',
    ' </p:book>',
    '</p:r>',
  ]);
});

test('repairs namespaces', () => {
  const writer = bare().startElement('{urn:a}r').attribute('{urn:a}k', '1');
  writer
    .element('same')
    .element('{}none')
    .startElement({ namespace: 'urn:b', local: 'x', prefix: 'ns1' });
  writer
    .attribute({ namespace: 'urn:c', local: 'y', prefix: 'ns1' }, '2')
    .endElement()
    .endElement();
  const tree = parseTree(writer.end());
  const names = ({ namespace, attributes }) => [
    namespace,
    ...attributes.map((attribute) => attribute.namespace),
  ];
  expect([tree, ...tree.children].map(names)).toEqual([
    ['urn:a', 'urn:a'],
    ['urn:a'],
    [''],
    ['urn:b', 'urn:c'],
  ]);
});

test('takes events, and hands its text over in pieces', () => {
  const writer = bare()
    .write(events.startElement('{urn:a}r', { '{urn:b}k': 'v' }))
    .write(events.text('t'));
  const first = writer.take();
  writer.write(events.comment('c')).write(events.endElement('{urn:a}r'));
  expect([first, writer.end()]).toEqual([
    '<r xmlns="urn:a" xmlns:ns1="urn:b" ns1:k="v">t',
    '<!--c--></r>',
  ]);
});

test('each element of a fragment declares what it needs', () => {
  const writer = new XmlWriter({ fragment: true });
  for (let i = 0; i < 2; i++)
    writer
      .instance(make(Book, { title: 'T' }), {
        rootName: { namespace: 'urn:b', local: 'b', prefix: 'p' },
      })
      .text('-');
  expect(writer.end()).toBe('<p:b xmlns:p="urn:b"><p:title>T</p:title></p:b>-'.repeat(2));
});

test.each([
  ['an illegal name', (w) => w.startElement('a b')],
  ['an illegal attribute name', (w) => w.startElement('a', { '"><x': '' })],
  ['an unbound prefix', (w) => w.element('p:a')],
  ['a reserved prefix', (w) => w.startElement('a').namespace('xml', 'urn:x')],
  ['an attribute twice', (w) => w.startElement('a', { k: '1' }).attribute('{}k', '2').endElement()],
  ['an attribute after content', (w) => w.startElement('a').text('t').attribute('k', '1')],
  ['a control character', (w) => w.startElement('a').text('\b')],
  ['text that is no string', (w) => w.startElement('a').text(1)],
  ['text outside the root', (w) => w.text('t')],
  ['CDATA outside the root', (w) => w.cdata('t')],
  ['a second root', (w) => w.element('a').element('b')],
  ['an end with no start', (w) => w.endElement()],
  ['the end of another element', (w) => w.startElement('a').write(events.endElement('b'))],
  ['an open element at the end', (w) => w.startElement('a').end()],
  ['no root', (w) => w.comment('c').end()],
  ['a comment that ends itself', (w) => w.comment('--><x/>')],
  ['an instruction that ends itself', (w) => w.processingInstruction('p', '?><x/>')],
  ['an instruction named xml', (w) => w.processingInstruction('XML')],
  ['a late declaration', (w) => w.comment('c').declaration()],
  ['a late DOCTYPE', (w) => w.element('a').doctype({ name: 'a' })],
  [
    'a DOCTYPE that ends itself',
    (w) => w.doctype({ name: 'a', internalSubset: ']><!-- x --><?p [' }),
  ],
  ['a DOCTYPE with more in its name', (w) => w.doctype({ name: 'a SYSTEM "x"' })],
])('refuses %s, and everything after it', (_, misuse) => {
  const writer = bare();
  const error = thrown(() => misuse(writer));
  expect(error.name).toBe('XmlSyntaxError');
  expect(thrown(() => writer.end())).toBe(error);
});

test('one name serves an element, an attribute and another namespace in turn', () => {
  const xml = '<a a="1"><a xmlns="urn:x" a="2"><p:a xmlns:p="urn:p" p:a="3"/></a><a a="4"/></a>';
  expect(new XmlWriter({ declaration: false }).tree(parseTree(xml)).end()).toBe(xml);
});

test('a long fragment keeps its roots in order', () => {
  const writer = new XmlWriter({ fragment: true });
  const texts = ['x', 'y'.repeat(70_000), 'z'];
  for (const text of texts) writer.startElement('r').element('a', text).endElement();
  const roots = parseTree(writer.end(), { fragment: true });
  expect(roots.map((root) => root.children[0].children[0])).toEqual(texts);
});

test('startContent sends a start tag at once', () => {
  const writer = new XmlWriter({ fragment: true, indent: 1 });
  expect(writer.startElement('stream', { to: 'x' }).take()).toBe('');
  expect(writer.attribute('id', '1').startContent().take()).toBe('<stream to="x" id="1">');
  expect(writer.startElement('{urn:a}b').startContent().take()).toBe('\n <b xmlns="urn:a">');
  expect(writer.endElement().endElement().end()).toBe('</b>\n</stream>');
});

test('an empty text lets take give the start tag, and is otherwise no content', () => {
  const started = () => new XmlWriter({ fragment: true }).startElement('a').text('');
  expect(started().take()).toBe('<a>');
  expect(started().endElement().end()).toBe('<a/>');
});
