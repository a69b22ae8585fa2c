import { marshal, marshalStream, XmlContext, XmlElement, XmlRoot, XmlWriter } from 'xmlbind';
import { xmlHandler, xmlResponse } from 'xmlbind/http';
import { marshalFile } from 'xmlbind/node';
import { marshalEnvelope, marshalXop } from 'xmlbind/soap';
import { folderWith } from '../support/files';
import { warnings } from '../support/helpers';

@XmlRoot('a')
class A {
  @XmlElement() b?: string;
}

const a = new A();
const context = new XmlContext([A], { unknown: 'error', limits: { maxDepth: 9 }, indent: 2 });
const post = () =>
  new Request('http://localhost/', {
    method: 'POST',
    body: '<a/>',
    headers: { 'content-type': 'text/xml' },
  });

describe.each<[string, (options: object) => unknown]>([
  ['marshal', (o) => marshal(a, { type: A, ...o })],
  ['marshalStream', (o) => marshalStream(a, { signal: new AbortController().signal, ...o })],
  ['marshalFile', (o) => marshalFile(a, folderWith({})('a.xml'), { context, gzip: false, ...o })],
  ['XmlWriter', (o) => new XmlWriter(o).instance(a)],
  ['instance', (o) => context.writer().instance(a, o)],
  ["a context's marshal", (o) => context.marshal(a, o)],
  ["a context's writer", (o) => context.writer(o).instance(a)],
  ['xmlResponse', (o) => xmlResponse(a, { context, status: 201, headers: {}, json: false, ...o })],
  [
    'a route',
    (o) => xmlHandler(A, () => a, { context, doctype: 'allow', preserve: true, ...o })(post()),
  ],
  [
    'marshalEnvelope',
    (o) => marshalEnvelope({ body: a, headers: [{ value: a }] }, { context, ...o }),
  ],
  ['marshalXop', (o) => marshalXop(a, { context, attachments: {}, ...o })],
])('%s', (_, run) => {
  test('warns once of an option that it does not know', async () => {
    const [options, seen] = warnings({ pretty: true, absent: undefined });
    await run(options);
    expect(seen).toMatchObject([
      { code: 'INVALID_ARGUMENT', message: '"pretty" is not an option for writing' },
    ]);
  });
});

test('an option of reading is not one of writing', () => {
  const [options, seen] = warnings({ doctype: 'a' });
  expect(context.marshal(a, options)).toBe(context.marshal(a));
  expect(seen).toHaveLength(1);
});

test("a context's defaults are checked when it first writes", () => {
  const [options, seen] = warnings({ pretty: true, strict: true });
  const own = new XmlContext([A], options);
  own.unmarshal('<a/>');
  expect(seen).toEqual([]);
  own.marshal(a);
  own.marshal(a);
  expect(seen).toMatchObject([{ message: expect.stringContaining('"pretty"') }]);
});

test('with no onWarning, it goes to the console', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
  marshal(a, { pretty: true } as object);
  expect(warn.mock.calls).toEqual([['xmlbind: "pretty" is not an option for writing']]);
  warn.mockRestore();
});
