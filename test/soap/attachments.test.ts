import { Readable } from 'node:stream';
import { XmlElement, XmlRoot, xs } from 'xmlbind';
import { soapClient, soapHandler, unmarshalXop } from 'xmlbind/soap';
import { bytes, rejected } from '../support/helpers';
import { answering, Ask, envelope, HERE, service } from './service';

const INCLUDE =
  '<file><Include xmlns="http://www.w3.org/2004/08/xop/include" href="cid:f"/></file>';

test('a part is the same wherever the message is cut, and has a buffer of its own', async () => {
  const content = '\r\n--b-x\r\n--b --\r\n--bb\n-\r--b\r\n--\r';
  const message = bytes(
    `--b\r\n\r\n<Ask>${INCLUDE}</Ask>\r\n--b \t\r\nContent-ID: <f>\r\n\r\n${content}\r\n--b--\r\n--b\r\n`,
  );
  for (let size = 1; size <= message.length; size++) {
    const chunks = [];
    for (let at = 0; at < message.length; at += size) chunks.push(message.slice(at, at + size));
    const headers = { 'content-type': 'multipart/related; boundary=b' };
    const body = Readable.toWeb(Readable.from(chunks));
    const { file } = await unmarshalXop(Ask, new Response(body, { headers }));
    expect(Buffer.from(file.buffer).toString()).toBe(content);
  }
});

const multipart = (xml) =>
  `--b\r\n\r\n${xml}\r\n--b\r\nContent-ID: <f>\r\n\r\nA\r\n--b\r\nContent-Type: image/png\r\n\r\nB\r\n--b--`;
const SWA = 'multipart/related; type="text/xml"; boundary=b';
const post = (handler, body, type) =>
  handler(new Request(HERE, { method: 'POST', body, headers: { 'content-type': type } }));
const shown = (parts) =>
  parts.map(({ contentId, headers, bytes }) => [contentId, headers.get('content-type'), ...bytes]);

test('an operation gets the parts of SOAP with Attachments, and answers without MTOM', async () => {
  const ask = jest.fn(() => ({ file: new Uint8Array(2000) }));
  const response = await post(soapHandler(service, { ask }), multipart(envelope('<Ask/>')), SWA);
  expect(shown(ask.mock.calls[0][1].parts)).toEqual([
    ['f', undefined, 65],
    [undefined, 'image/png', 66],
  ]);
  expect(response.headers.get('content-type')).toMatch(/^text\/xml/);
});

test('a client gets the parts that are in no field, or a warning', async () => {
  const fetch = answering(multipart(envelope(`<Reply>${INCLUDE}</Reply>`)), 200, SWA);
  const [onParts, onWarning] = [jest.fn(), jest.fn()];
  const client = soapClient(service, HERE, { fetch, onWarning });
  expect([...(await client.ask({}, { onParts })).file]).toEqual([65]);
  expect(shown(onParts.mock.calls[0][0])).toEqual([[undefined, 'image/png', 66]]);
  await client.ask({});
  expect(onWarning.mock.calls).toMatchObject([[{ message: expect.stringContaining('onParts') }]]);
});

test('the action in start-info picks the operation', async () => {
  const operations = { a: { action: 'urn:a', input: Ask }, b: { action: 'urn:b', input: Ask } };
  const methods = { a: jest.fn(), b: jest.fn() };
  const type = String.raw`multipart/related; boundary=b; start-info="application/soap+xml; action=\"urn:b\""`;
  await post(soapHandler({ operations }, methods), multipart(envelope('<Ask/>')), type);
  expect([methods.a.mock.calls.length, methods.b.mock.calls.length]).toEqual([0, 1]);
});

test('an MTOM answer has its length', async () => {
  const ask = () => ({ file: new Blob(['é']) });
  const handler = soapHandler(service, { ask }, { attachments: true });
  const response = await post(handler, envelope('<Ask/>'), 'text/xml');
  const { byteLength } = await response.arrayBuffer();
  expect(response.headers.get('content-length')).toBe(`${byteLength}`);
});

test.each([
  [{ length: 1 }, { length: 2 }],
  [{ minLength: 1 }, { minLength: 2 }],
  [{ maxLength: 1 }, { maxLength: 0 }],
  [{ pattern: /QQ==/ }, { pattern: /Qg==/ }],
  [{ enumeration: [bytes('A')] }, { enumeration: [bytes('B')] }],
])('a part is checked against the inherited facet %p', async (met, broken) => {
  const read = (facets) => {
    @XmlRoot('Doc')
    class Doc {
      @XmlElement({ type: xs.restrict(xs.restrict(xs.base64Binary, facets), {}) })
      file?: Uint8Array;
    }
    const headers = { 'content-type': SWA };
    return unmarshalXop(Doc, new Response(multipart(`<Doc>${INCLUDE}</Doc>`), { headers }));
  };
  expect([...(await read(met)).file]).toEqual([65]);
  expect((await rejected(read(broken))).code).toBe('INVALID_VALUE');
});
