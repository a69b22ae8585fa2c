import { events, XmlContext, XmlElement, XmlRoot } from 'xmlbind';
import { marshalEnvelope, soapClient, soapHandler } from 'xmlbind/soap';
import { thrown, warnings } from '../support/helpers';

@XmlRoot('Echo', { namespace: 'urn:echo' })
class Echo {
  @XmlElement({ type: [String] }) line: string[] = [];
}

const service = { operations: { echo: { input: Echo, output: Echo } } };
const data = { line: ['', 'a\x01'] };
const OUTPUT = {
  indent: 1,
  standalone: true,
  prolog: [events.comment('c')],
  newline: '\r\n',
  emptyElements: 'expanded',
  illegalCharacters: 'remove',
  defaultNamespaces: ['urn:echo'],
};
const EXPECTED = [
  '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>',
  '<!--c-->',
  '<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">',
  ' <soap:Body>',
  '  <Echo xmlns="urn:echo">',
  '   <line></line>',
  '   <line>a</line>',
  '  </Echo>',
  ' </soap:Body>',
  '</soap:Envelope>',
].join('\r\n');

/** Calls a handler through a client, and gives both messages. */
async function exchange(of, serverOptions, clientOptions, callOptions = {}) {
  const handler = soapHandler(of, { echo: () => data }, serverOptions);
  const messages: string[] = [];
  const fetch = async (url, init) => {
    const response = await handler(new Request(url, init));
    messages.push(init.body, await response.clone().text());
    return response;
  };
  await soapClient(of, 'http://localhost/', { ...clientOptions, fetch }).echo(data, callOptions);
  return messages;
}

test('a client, a call, a handler and marshalEnvelope write as the options say', async () => {
  const [options, seen] = warnings(OUTPUT);
  expect(await exchange(service, options, options)).toEqual([EXPECTED, EXPECTED]);
  expect(await exchange(service, options, {}, options)).toEqual([EXPECTED, EXPECTED]);
  expect(marshalEnvelope({ body: data }, { ...options, type: Echo })).toBe(EXPECTED);
  expect(seen.map(({ code }) => code)).toEqual(Array(5).fill('ILLEGAL_CHARACTER'));
});

test("a context's defaults apply, but for what SOAP forbids", async () => {
  const [options] = warnings({ ...OUTPUT, prolog: [events.doctype('a')], xmlVersion: '1.1' });
  const context = new XmlContext([Echo], options);
  const expected = EXPECTED.replace('<!--c-->\r\n', '');
  expect(await exchange({ ...service, context }, {}, {})).toEqual([expected, expected]);
});

test.each([
  { prolog: [events.doctype('a')] },
  { prolog: [events.processingInstruction('p')] },
  { newline: '\r' },
])('%j is refused before any request comes', (options: object) => {
  expect(thrown(() => soapHandler(service, { echo: () => data }, options)).code).toBe(
    'INVALID_ARGUMENT',
  );
  expect(thrown(() => marshalEnvelope({}, options)).code).toBe('INVALID_ARGUMENT');
});

test('an unknown option is a warning', async () => {
  const [options, seen] = warnings({
    illegalCharacters: 'remove',
    strict: true,
    attachments: false,
  });
  await exchange(service, { ...options, a: 1 }, { ...options, b: 1, timeout: 9000 }, { c: 1 });
  const unknown = seen.filter(({ code }) => code === 'INVALID_ARGUMENT');
  expect(unknown.map(({ message }) => message.split(' ')[0])).toEqual(['"a"', '"b"', '"c"']);
});
