import { soapClient, SoapFault, soapHandler, unmarshalEnvelope } from 'xmlbind/soap';
import { wsAddressingClient, wsAddressingServer } from 'xmlbind/soap';
import { rejected } from '../support/helpers';
import { answering, Ask, envelope, fault, HERE, Quota, Reply } from './service';

const WSA = 'http://www.w3.org/2005/08/addressing';
const OLD = 'http://schemas.xmlsoap.org/ws/2004/08/addressing';

const addressing = { input: 'urn:in', output: 'urn:out', faults: ['urn:quota'] };
const service = {
  operations: {
    ask: { action: 'urn:soap', input: Ask, output: Reply, faults: [Quota], addressing },
    again: { action: 'urn:againRequest', input: Ask, output: Reply },
    tell: { action: 'urn:tell', input: Reply },
  },
};
const methods = { ask: jest.fn(), again: jest.fn(), tell: jest.fn() };
beforeEach(() => Object.values(methods).forEach((each) => each.mockReset().mockReturnValue({})));

const handlerWith = (options?) =>
  soapHandler(service, methods, { plugins: [wsAddressingServer(options)], onError() {} });
const textOf = (node) => (typeof node === 'string' ? node : node.children.map(textOf).join(''));
const valuesOf = (headers) =>
  Object.fromEntries(headers.map(({ value }) => [value.local, textOf(value)]));

function clientWith(options, more = {}) {
  const handler = handlerWith();
  const fetch = (url, init) => handler(new Request(url, init));
  return soapClient(service, HERE, { fetch, plugins: [wsAddressingClient(options)], ...more });
}

async function post(
  headers,
  { body = '<Ask/>', soapaction = '', namespace = WSA, options = {} } = {},
) {
  const xml = envelope(body, headers).replace('<e:Header', `$& xmlns:a="${namespace}"`);
  const init = { method: 'POST', body: xml, headers: { 'content-type': 'text/xml', soapaction } };
  const text = await (await handlerWith(options)(new Request(HERE, init))).text();
  const answer = text && (await unmarshalEnvelope(text, { body: [Reply] }));
  return answer ? { text, body: answer.body, headers: valuesOf(answer.headers) } : {};
}

const ACTION = '<a:Action e:mustUnderstand="1"> urn:in </a:Action>';
const ID = '<a:MessageID>urn:1</a:MessageID>';
const replyTo = (address, more = '') =>
  `<a:ReplyTo><a:Address>${address}</a:Address>${more}</a:ReplyTo>`;

describe.each([
  ['1.0', '1.1', `${WSA}/anonymous`, `${WSA}/soap/fault`],
  ['1.0', '1.2', `${WSA}/anonymous`, `${WSA}/soap/fault`],
  ['2004/08', '1.1', `${OLD}/role/anonymous`, `${OLD}/fault`],
])('version %s over SOAP %s', (version, soap, anonymous, faultAction) => {
  const onHeaders = jest.fn();
  const client = clientWith({ version, mustUnderstand: true }, { version: soap, onHeaders });
  const answered = () => valuesOf(onHeaders.mock.lastCall[0]);

  test('the answer relates to the request', async () => {
    await client.ask({});
    const sent = valuesOf(methods.ask.mock.lastCall[1].headers);
    const uuid = /^urn:uuid:[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;
    const MessageID = expect.stringMatching(uuid);
    expect(sent).toEqual({ Action: 'urn:in', To: HERE, MessageID, ReplyTo: anonymous });
    const RelatesTo = sent.MessageID;
    expect(answered()).toEqual({ Action: 'urn:out', To: anonymous, MessageID, RelatesTo });
  });

  test('the action chooses among operations, and a call can set it', async () => {
    await client.again({});
    expect(answered().Action).toBe('urn:againResponse');
    await client.ask({}, { action: 'urn:againRequest' });
    await client.tell({});
    expect(Object.values(methods).map(({ mock }) => mock.calls.length)).toEqual([0, 2, 1]);
  });

  test('a fault has the action of its detail, or else the general one', async () => {
    const detail = Object.assign(new Quota(), { left: 0 });
    for (const [error, Action] of [
      [new SoapFault('Sender', 'No', { detail }), 'urn:quota'],
      [new Error(), faultAction],
    ]) {
      methods.ask.mockRejectedValue(error);
      expect(await rejected(client.ask({}))).toBeInstanceOf(SoapFault);
      const RelatesTo = valuesOf(methods.ask.mock.lastCall[1].headers).MessageID;
      expect(answered()).toMatchObject({ Action, RelatesTo });
    }
  });
});

test.each([
  [ID, '', 'MessageAddressingHeaderRequired', 'wsa:Action'],
  [ACTION, '', 'MessageAddressingHeaderRequired', 'wsa:MessageID'],
  [ACTION + ID + ACTION, '', 'InvalidCardinality', 'wsa:Action'],
  [`${ACTION + ID}<To xmlns="${OLD}"/>`, '', 'InvalidCardinality', 'wsa:To'],
  [ACTION + ID, 'urn:tell', 'ActionMismatch', 'wsa:Action'],
  [`<a:Action>urn:tell</a:Action>${ID}`, '', 'ActionNotSupported', 'urn:tell'],
  [ACTION + ID + replyTo('http://a.test/'), '', 'OnlyAnonymousAddressSupported', 'wsa:ReplyTo'],
  [`${ACTION + ID}<a:FaultTo/>`, '', 'MissingAddressInEPR', 'wsa:FaultTo'],
])('%s with the SOAPAction "%s" is %s', async (headers, soapaction, local, FaultDetail) => {
  expect(await post(headers, { soapaction })).toMatchObject({
    body: { faultcode: { namespace: WSA, local } },
    headers: { Action: `${WSA}/fault`, FaultDetail },
  });
  expect(Object.values(methods).flatMap(({ mock }) => mock.calls)).toEqual([]);
});

test('an action must be that of the operation which the body picks', async () => {
  const { body } = await post(ACTION + ID, { body: '<Reply/>' });
  expect(body).toMatchObject({ faultcode: { local: 'ActionNotSupported' } });
});

test('faults have the form of their versions', async () => {
  expect((await post(ID, { namespace: OLD })).body).toMatchObject({
    faultcode: { namespace: OLD, local: 'MessageInformationHeaderRequired' },
  });
  const refused = await rejected(clientWith({}, { version: '1.2' }).ask({}, { action: 'urn:x' }));
  expect(refused).toMatchObject({
    code: 'Sender',
    subcodes: [{ namespace: WSA, local: 'ActionNotSupported' }],
    detail: { local: 'ProblemAction' },
  });
});

test("the WSDL's own SOAPAction is taken beside the action", async () => {
  expect((await post(ACTION + ID, { soapaction: '"urn:soap"' })).body).toEqual({});
});

test('a request with no such headers gets none, unless they are required', async () => {
  expect((await post('', { soapaction: 'urn:soap' })).headers).toEqual({});
  expect((await post('', { options: { required: true } })).body).toMatchObject({
    faultcode: { local: 'MessageAddressingHeaderRequired' },
  });
});

test('the fault for a body that cannot be read relates to its request', async () => {
  expect(await post(ACTION + ID, { body: '<Other/>' })).toMatchObject({
    body: { code: 'Sender' },
    headers: { RelatesTo: 'urn:1' },
  });
});

test('reference parameters come back, but not those that would pass for our own headers', async () => {
  const parameters = `<a:ReferenceParameters xmlns:k="urn:k"><k:Key>k:7</k:Key><a:RelatesTo>urn:2</a:RelatesTo></a:ReferenceParameters>`;
  const { text, headers } = await post(ACTION + ID + replyTo(`${WSA}/anonymous`, parameters));
  expect(headers).toMatchObject({ Key: 'k:7', RelatesTo: 'urn:1' });
  expect(text).toMatch(/<k:Key [^>]*:IsReferenceParameter="true"/);
});

test.each([
  ['many', '', 101],
  ['in the scope of long declarations', ` xmlns:n="urn:${'n'.repeat(7000)}"`, 50],
])('reference parameters that are %s are refused, and not echoed', async (_, declared, count) => {
  const parameters = `<a:ReferenceParameters${declared}>${'<Key/>'.repeat(count)}</a:ReferenceParameters>`;
  const { text, body } = await post(ACTION + ID + replyTo(`${WSA}/anonymous`, parameters));
  expect(body.message).toContain('too many reference parameters');
  expect(text).not.toContain('<Key');
  expect(methods.ask).not.toHaveBeenCalled();
});

test('a client refuses the answer to another request, but never a fault', async () => {
  const ask = (body, attributes = '') => {
    const header = `<RelatesTo xmlns="${WSA}"${attributes}>urn:2</RelatesTo>`;
    return clientWith({}, { fetch: answering(envelope(body, header)) }).ask({});
  };
  expect((await rejected(ask('<Reply/>'))).code).toBe('BAD_MESSAGE');
  expect(await ask('<Reply/>', ' RelationshipType="urn:follows"')).toEqual({});
  expect(await rejected(ask(fault()))).toBeInstanceOf(SoapFault);
});

test('a client needs an action and a known version', async () => {
  const bare = { operations: { ask: { input: Ask } } };
  const client = soapClient(bare, HERE, { fetch: answering(''), plugins: [wsAddressingClient()] });
  await expect(client.ask({})).rejects.toThrow('needs an action');
  expect(() => clientWith({ version: '1.1' })).toThrow('"1.0" or "2004/08"');
});
