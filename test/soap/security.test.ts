import { createHash, randomBytes } from 'node:crypto';
import { memoryNonceStore, soapClient, SoapFault, soapHandler } from 'xmlbind/soap';
import { unmarshalEnvelope, wsSecurityClient, wsSecurityServer } from 'xmlbind/soap';
import { rejected } from '../support/helpers';
import { answering, clientOf, envelope, fault, HERE, Reply, service } from './service';

const OASIS = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss';
const WSSE = `${OASIS}-wssecurity-secext-1.0.xsd`;
const PASSWORD = ' pä<ß>&\r\n';
const NOW = Date.parse('2030-01-01T12:00:00Z');

const users = { ann: PASSWORD, bob: 'b' };
const ask = jest.fn();
const onError = jest.fn();
let clock;
beforeEach(() => {
  ask.mockReset().mockReturnValue({});
  clock = jest.spyOn(Date, 'now');
});
afterEach(() => jest.restoreAllMocks());

const handlerWith = (options = {}) =>
  soapHandler(
    service,
    { ask },
    {
      onError,
      plugins: [wsSecurityServer({ password: (name) => users[name], ...options })],
    },
  );

const at = (seconds) => new Date(NOW + seconds * 1000).toISOString();
const security = (content, attributes = '') =>
  `<Security xmlns="${WSSE}" xmlns:u="${OASIS}-wssecurity-utility-1.0.xsd" e:mustUnderstand="1"${attributes}>${content}</Security>`;
const stamp = (created, expires?) =>
  `<u:Timestamp><u:Created>${created}</u:Created>${expires ? `<u:Expires>${expires}</u:Expires>` : ''}</u:Timestamp>`;
const TEXT = '<UsernameToken><Username>bob</Username><Password>b</Password></UsernameToken>';

function digest({ created = at(0), nonce = randomBytes(16), name = 'bob', password = 'b' } = {}) {
  const hashed = createHash('sha1').update(nonce).update(created).update(password).digest('base64');
  return `<UsernameToken><Username>${name}</Username><Password Type="${OASIS}-username-token-profile-1.0#PasswordDigest">${hashed}</Password><Nonce>${nonce.toString('base64')}</Nonce><u:Created>${created}</u:Created></UsernameToken>`;
}

/** Gives the code of the fault, or else the user whom the operation saw. */
async function outcome(header, handler = handlerWith(), seconds = 0) {
  clock.mockReturnValue(NOW + seconds * 1000);
  const init = {
    method: 'POST',
    body: envelope('<Ask/>', header),
    headers: { 'content-type': 'text/xml' },
  };
  const { body } = await unmarshalEnvelope(await handler(new Request(HERE, init)), {
    body: [Reply],
  });
  return body instanceof SoapFault ? body.faultcode.local : ask.mock.lastCall[1].user;
}

describe.each(['text', 'digest'] as const)('with the password as %s', (passwordType) => {
  const call = (username, password, options = {}) =>
    clientOf(handlerWith(), {
      plugins: [wsSecurityClient({ username, password, passwordType })],
      ...options,
    }).ask({});

  test('the operation learns who called, and the answer has a Timestamp', async () => {
    const onHeaders = jest.fn();
    await call('ann', PASSWORD, { onHeaders, indent: 2 });
    const [, { user, headers }] = ask.mock.lastCall;
    expect(user).toBe('ann');
    expect(JSON.stringify(headers).includes('pä')).toBe(passwordType === 'text');
    expect(onHeaders.mock.lastCall[0]).toMatchObject([
      { value: { children: [{ local: 'Timestamp' }] } },
    ]);
  });

  test.each([
    ['ann', PASSWORD.trim()],
    ['ann', ''],
    ['nobody', ''],
    ['constructor', ''],
  ])('%s with %j is refused, in the same words', async (username, password) => {
    for (const version of ['1.1', '1.2']) {
      expect(await rejected(call(username, password, { version }))).toMatchObject({
        subcodes: [{ namespace: WSSE, local: 'FailedAuthentication' }],
        reason: 'The user name or password is wrong',
      });
    }
    expect(ask).not.toHaveBeenCalled();
  });
});

test.each([
  ['a text', security(TEXT), 'bob'],
  ['a digest', security(digest()), 'bob'],
  ['no header', '', 'InvalidSecurity'],
  ['a header for another node', security(TEXT, ' e:actor="urn:b"'), 'InvalidSecurity'],
  ['two headers', security(TEXT) + security(TEXT), 'InvalidSecurity'],
  ['two tokens', security(TEXT + TEXT), 'InvalidSecurity'],
  [
    'two names',
    security(TEXT.replace('<Password>', '<Username>ann</Username>$&')),
    'InvalidSecurity',
  ],
  [
    'a name cut by a comment',
    security(TEXT.replace('bob', 'bob<!---->by')),
    'FailedAuthentication',
  ],
  ['no password', security(TEXT.replace('<Password>b</Password>', '')), 'InvalidSecurityToken'],
  ['another Type', security(TEXT.replace('<Password', '$& Type="x"')), 'UnsupportedSecurityToken'],
  ['a signature', security(`${TEXT}<Signature/>`), 'UnsupportedSecurityToken'],
  ['an empty nonce', security(digest({ nonce: Buffer.of() })), 'InvalidSecurityToken'],
  ['a bad nonce', security(digest().replace('<Nonce>', '$&!')), 'InvalidSecurityToken'],
  ['a digest with no time', security(digest({ created: '' })), 'InvalidSecurityToken'],
  ['a time that is none', security(digest({ created: 'Jan 1 2030' })), 'InvalidSecurity'],
  ['a time in a zone', security(digest({ created: '2030-01-01T14:00:00.1234567+02:00' })), 'bob'],
  ['a time in no zone', security(digest({ created: '2030-01-01T12:00:00' })), 'bob'],
  ['the oldest token', security(digest({ created: at(-360) })), 'bob'],
  ['an older token', security(digest({ created: at(-361) })), 'MessageExpired'],
  ['a clock that is fast', security(digest({ created: at(60) })), 'bob'],
  ['a clock that is faster', security(digest({ created: at(61) })), 'MessageExpired'],
  ['a Timestamp that just ended', security(stamp(at(-90), at(-60)) + TEXT), 'bob'],
  ['a Timestamp that has ended', security(stamp(at(-90), at(-61)) + TEXT), 'MessageExpired'],
  ['an old Timestamp', security(stamp(at(-361), at(999)) + TEXT), 'MessageExpired'],
  ['an empty Timestamp', security(`<u:Timestamp/>${TEXT}`), 'InvalidSecurity'],
])('%s', async (_, header, expected) => expect(await outcome(header)).toBe(expected));

test.each([
  [{ timestamp: true }, TEXT, 'InvalidSecurity'],
  [{ timestamp: true }, stamp(at(0)) + TEXT, 'bob'],
  [{ passwordType: 'digest' }, TEXT, 'UnsupportedSecurityToken'],
  [{ unknown: 'ignore' }, `<Signature/>${TEXT}`, 'bob'],
  [{ anonymous: true }, '', undefined],
  [{ anonymous: true, password: undefined }, TEXT, 'FailedAuthentication'],
  [{ maxAge: 1000, clockSkew: 0 }, digest({ created: at(-2) }), 'MessageExpired'],
  [{ password: undefined, verify: async (name, text) => name + text === 'bobb' }, TEXT, 'bob'],
  [{ password: undefined, verify: async () => 'no' }, TEXT, 'FailedAuthentication'],
  [{ password: undefined, verify: () => true }, digest(), 'UnsupportedSecurityToken'],
])('the options %j (%#)', async (options, content, expected) => {
  expect(await outcome(security(content), handlerWith(options))).toBe(expected);
});

test('a token is taken once, however it is spelled and whenever it comes again', async () => {
  const handler = handlerWith({ password: async () => 'b' });
  const header = security(digest({ created: at(60) }));
  const both = await Promise.all([outcome(header, handler), outcome(header, handler)]);
  expect(both.sort()).toEqual(['FailedAuthentication', 'bob']);
  for (const again of [header.replace('<Nonce>', '$& '), header.replace('>bob<', '>BOB<')])
    expect(await outcome(again, handler, 420)).toBe('FailedAuthentication');
  expect(await outcome(header, handler, 421)).toBe('MessageExpired');
});

test('a full store refuses until a nonce expires, and strangers do not fill it', async () => {
  const handler = handlerWith({ nonces: memoryNonceStore(1) });
  expect(await outcome(security(digest({ password: 'x' })), handler)).toBe('FailedAuthentication');
  expect(await outcome(security(digest()), handler)).toBe('bob');
  expect(await outcome(security(digest()), handler)).toBe('Server');
  expect(onError.mock.lastCall[0].message).toContain('holds 1 nonces');
  expect(await outcome(security(digest({ created: at(400) })), handler, 400)).toBe('bob');
});

test("a store of one's own gets a short key and its end, also for a text with a nonce", async () => {
  const add = jest.fn().mockResolvedValueOnce(true).mockResolvedValue(false);
  const handler = handlerWith({ nonces: { add } });
  expect(await outcome(security(digest({ nonce: randomBytes(9999) })), handler)).toBe('bob');
  expect(add.mock.calls).toEqual([[expect.stringMatching(/^.{44}$/), NOW + 370_000]]);
  clock.mockRestore();
  const plugins = [wsSecurityClient({ username: 'bob', password: 'b', nonce: true })];
  await expect(clientOf(handler, { plugins }).ask({})).rejects.toThrow('used before');
});

test('a client refuses an answer that has expired, but never a fault', async () => {
  clock.mockReturnValue(NOW);
  const call = (body, created) => {
    const fetch = answering(envelope(body, security(stamp(created))));
    return soapClient(service, HERE, { fetch, plugins: [wsSecurityClient({})] }).ask({});
  };
  expect(await call('<Reply/>', at(0))).toEqual({});
  expect((await rejected(call('<Reply/>', at(-361)))).code).toBe('BAD_MESSAGE');
  expect(await rejected(call(fault(), at(-361)))).toBeInstanceOf(SoapFault);
});

test.each([
  [wsSecurityServer, {}],
  [wsSecurityServer, { password: 'b' }],
  [wsSecurityServer, { password() {}, verify() {} }],
  [wsSecurityServer, { verify() {}, passwordType: 'digest' }],
  [wsSecurityServer, { password() {}, maxAge: NaN }],
  [wsSecurityClient, { username: 'bob', password: undefined }],
  [wsSecurityClient, { username: 'bob', password: 'b', passwordType: 'Digest' }],
])('options that would be unsafe are refused (%#)', (make, options) => {
  expect(() => make(options)).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
});
