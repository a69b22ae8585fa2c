import { parseTree } from 'xmlbind';
import { marshalEnvelope, soapClient, SoapFault, soapHandler } from 'xmlbind/soap';
import { make, rejected } from '../support/helpers';
import { answering, clientOf, envelope, fault, HERE, Quota, service, SOAP_11 } from './service';

const ask = (xml, options = {}, status = 500) =>
  rejected(soapClient(service, HERE, { ...options, fetch: answering(xml, status) }).ask({}));
const throwing = (error, options?) =>
  soapHandler(service, { ask: () => Promise.reject(error) }, options);
const GOOD = '<Quota><left>3</left></Quota>';
const BAD = '<Quota><left>few</left><more/></Quota>';
const STRANGE = '<h xmlns="urn:h" e:mustUnderstand="1"/>';

describe.each([false, true])('with collectErrors: %s', (collectErrors) => {
  test('a detail that does not fit is a whole tree, with a warning', async () => {
    const onWarning = jest.fn();
    const error = await ask(envelope(fault(BAD + GOOD)), { collectErrors, onWarning });
    expect(error).toBeInstanceOf(SoapFault);
    expect(error.details[0].children).toMatchObject([{ children: ['few'] }, { local: 'more' }]);
    expect(error.detail).toStrictEqual(make(Quota, { left: 3 }));
    expect(onWarning.mock.calls).toMatchObject([[{ code: 'INVALID_VALUE', line: 1 }]]);
  });

  test.each([
    [STRANGE, 'MustUnderstand'],
    [BAD, 'INVALID_VALUE'],
    ['<h e:mustUnderstand="yes"/>', 'UNEXPECTED_CONTENT'],
  ])('the header %s stops any answer but a fault', async (header, code) => {
    const options = { collectErrors, onWarning() {}, onHeaders: jest.fn() };
    expect(await ask(envelope(fault(GOOD), header), options)).toMatchObject({
      reason: 'No',
      detail: { left: 3 },
    });
    expect(options.onHeaders.mock.calls).toMatchObject([[[{ value: { type: 'element' } }]]]);
    for (const body of ['<Reply/>', ''])
      expect((await ask(envelope(body, header), options, 200)).code).toBe(code);
  });
});

test('a client takes the WS-Addressing headers of a reply, and a server does not', async () => {
  const header = (name) =>
    `<${name} xmlns="http://www.w3.org/2005/08/addressing" e:mustUnderstand="1">urn:x</${name}>`;
  const fetch = answering(envelope('<Reply/>', header('Action') + header('RelatesTo')));
  expect(await soapClient(service, HERE, { fetch }).ask({})).toEqual({});
  expect((await ask(envelope('<Reply/>', header('ReplyTo')), {}, 200)).code).toBe('MustUnderstand');
  const client = clientOf(soapHandler(service, { ask: () => ({}) }));
  const value = parseTree('<Action xmlns="http://www.w3.org/2005/08/addressing"/>');
  const call = client.ask({}, { headers: [{ value, mustUnderstand: true }] });
  expect((await rejected(call)).code).toBe('MustUnderstand');
});

test('an element after a fault does not hide it', async () => {
  const onWarning = jest.fn();
  expect((await ask(envelope(`${fault()}<trace><a/></trace>`), { onWarning })).reason).toBe('No');
  expect(onWarning.mock.calls[0][0].message).toMatch(/trace follows the fault/);
});

test.each(['1.1', '1.2'])('text and a foreign code are sent and read in %s', async (version) => {
  const faultcode = { namespace: 'urn:security', local: 'Expired' };
  const detail = make(Quota, { left: 0 });
  const sent = new SoapFault('Sender', 'No', { faultcode, detail, detailText: 'a <b> & c' });
  const error = await rejected(clientOf(throwing(sent), { version }).ask({}));
  expect(error).toMatchObject({ subcodes: [faultcode], detail, detailText: 'a <b> & c' });
  expect(error.faultcode).toEqual(version === '1.1' ? faultcode : undefined);
});

test.each([
  ['e:Client.Auth', SOAP_11, 'Client.Auth'],
  ['a:Client', 'urn:app', 'Client'],
  ['a:Busy', 'urn:app', 'Busy'],
  ['503', '', '503'],
])('a copy of a fault keeps the code %s', async (code, namespace, local) => {
  const first = await ask(envelope(fault('later', code)));
  const copy = new SoapFault(first.code, first.reason, first);
  expect(await rejected(clientOf(throwing(copy)).ask({}))).toMatchObject({
    faultcode: { namespace, local },
    detailText: 'later',
  });
});

test('a dotted subcode does not get its stem twice', async () => {
  const { code, subcodes } = await ask(envelope(fault('', 'e:Client.Auth')));
  expect(marshalEnvelope({ body: new SoapFault(code, 'No', { subcodes }) })).toContain(
    '<faultcode>soap:Client.Auth</faultcode>',
  );
});

test.each([
  [envelope(fault('<secret/>', 'e:Client')), 500],
  [envelope('<Reply/>', STRANGE), 200],
])("another service's fault goes to onError, and not to our caller (%#)", async (xml, status) => {
  const upstream = await ask(xml, {}, status);
  const onError = jest.fn();
  expect(await rejected(clientOf(throwing(upstream, { onError })).ask({}))).toMatchObject({
    code: 'Receiver',
    reason: 'The server failed to answer',
    details: [],
  });
  expect(onError.mock.calls).toEqual([[upstream]]);
});
