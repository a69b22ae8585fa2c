import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { XmlRoot, XmlText } from 'xmlbind';
import { generateClasses } from 'xmlbind/schema';
import { soapClient, SoapFault, soapHandler } from 'xmlbind/soap';
import { rejected } from '../support/helpers';
import { importGenerated } from '../support/xsd';
import { answering, Ask, clientOf, envelope, HERE, oneWay, Quota, service } from './service';

const echo = (options = {}) => soapHandler(service, { ask: ({ file }) => ({ file }) }, options);
const post = (handler, body, headers = {}) =>
  handler(
    new Request(HERE, {
      method: 'POST',
      body,
      headers: { 'content-type': 'text/xml', ...headers },
    }),
  );
const failing = (hook, error) => ({ [hook]: () => Promise.reject(error) });
const HOOKS = ['onSend', 'onSendText', 'onReceiveText', 'onReceive'];

test('the hooks of both sides see each message, in order', async () => {
  const seen = [];
  const log = Object.fromEntries(
    HOOKS.map((hook) => [hook, (message, { side }) => void seen.push([side, hook, message])]),
  );
  await clientOf(echo({ plugins: [log] }), { plugins: [log] }).ask({});
  expect(seen.map(([side, hook]) => `${side} ${hook}`)).toEqual([
    'client onSend',
    'client onSendText',
    'server onReceiveText',
    'server onReceive',
    'server onSend',
    'server onSendText',
    'client onReceiveText',
    'client onReceive',
  ]);
  const [, request, arrived, , , answer, returned] = seen.map(([, , message]) => message);
  expect(request.text).toContain('<Ask/>');
  expect(arrived.text).toBe(request.text);
  expect(arrived.httpHeaders.get('soapaction')).toBe('""');
  expect(answer.text).toContain('<Reply/>');
  expect(returned).toMatchObject({ text: answer.text, status: 200 });
});

test.each([false, true])('hooks replace the text (MTOM: %s)', async (attachments) => {
  const swap = (hook, from, to) => ({ [hook]: ({ text }) => text.replace(from, to) });
  const lengths = [];
  const handler = echo({
    plugins: [swap('onReceiveText', 'Ag==', 'Aw=='), swap('onSendText', 'Aw==', 'BA==')],
  });
  const client = clientOf(
    async (request) => {
      const { byteLength } = await request.clone().arrayBuffer();
      lengths.push(request.headers.get('content-length'), attachments ? `${byteLength}` : null);
      return handler(request);
    },
    {
      attachments,
      plugins: [swap('onSendText', 'AQ==', ' Ag== '), swap('onReceiveText', 'BA==', 'BQ==')],
    },
  );
  expect(await client.ask({ file: Uint8Array.of(1) })).toEqual({ file: Uint8Array.of(5) });
  expect(lengths[0]).toBe(lengths[1]);
});

test('a hook adds SOAP and HTTP headers', async () => {
  const ask = jest.fn().mockReturnValue({});
  const plugin = {
    onSend: ({ headers }) => void headers.push({ value: Object.assign(new Quota(), { left: 3 }) }),
    onSendText: ({ text, httpHeaders }) => httpHeaders.set('x-size', `${text.length}`),
  };
  await clientOf(soapHandler(service, { ask }), { plugins: [plugin] }).ask({});
  const [[, call]] = ask.mock.calls;
  expect(call.header(Quota).left).toBe(3);
  expect(call.request.headers.get('x-size')).toMatch(/^\d+$/);
});

test('the text is inflated, decoded and bounded, and bad bytes never get past the hook', async () => {
  const onReceiveText = jest.fn();
  const handler = echo({
    plugins: [{ onReceiveText }],
    limits: { maxBytes: 999 },
    malformed: 'ignore',
  });
  const xml = envelope('<Ask/><!--é-->');
  const latin = Buffer.from(xml, 'latin1');
  const headers = { 'content-type': 'text/xml; charset=iso-8859-1', 'content-encoding': 'gzip' };
  expect((await post(handler, gzipSync(latin), headers)).status).toBe(200);
  expect((await post(handler, gzipSync(xml + ' '.repeat(999)), headers)).status).toBe(413);
  expect(await (await post(handler, latin)).text()).toContain('not valid utf-8');
  expect(onReceiveText.mock.calls.map(([{ text }]) => text)).toEqual([xml]);
});

test.each([
  [200, 'UNSUPPORTED_MEDIA_TYPE'],
  [502, 'HTTP_STATUS'],
])('a hook sees a page that comes with the status %d', async (status, code) => {
  const onReceiveText = jest.fn();
  const fetch = answering('<html>Down', status, 'text/html');
  const client = soapClient(service, HERE, { fetch, plugins: [{ onReceiveText }] });
  expect((await rejected(client.ask({}))).code).toBe(code);
  expect(onReceiveText.mock.calls).toMatchObject([[{ text: '<html>Down', status }, {}]]);
});

test.each(HOOKS)('an error in %s ends a call, and a server tells nothing of it', async (hook) => {
  const error = new Error('secret');
  const plugins = [failing(hook, error)];
  expect(await rejected(clientOf(echo(), { plugins }).ask({}))).toBe(error);
  const onError = jest.fn();
  expect(await rejected(clientOf(echo({ plugins, onError })).ask({}))).toMatchObject({
    code: 'Receiver',
    reason: 'The server failed to answer',
  });
  expect(onError.mock.calls).toEqual([[error]]);
});

test.each([202, 500])('a one-way call fails with its hook on the status %d', async (status) => {
  const error = new SoapFault('Sender', 'Not signed');
  const options = { fetch: answering('', status), plugins: [failing('onReceiveText', error)] };
  expect(await rejected(soapClient(oneWay, HERE, options).tell({}))).toBe(error);
});

test.each(['onReceiveText', 'onReceive'])('a fault from %s is the answer', async (hook) => {
  const ask = jest.fn();
  const plugins = [failing(hook, new SoapFault('Sender', 'No'))];
  const fault = await rejected(clientOf(soapHandler(service, { ask }, { plugins })).ask({}));
  expect([fault.code, fault.reason, ask.mock.calls]).toEqual(['Sender', 'No', []]);
});

test('a plugin gets no header that is for another node, and those it claims as trees', async () => {
  const onReceive = jest.fn();
  const plugins = [{ understands: ({ local }) => local === 'Quota', onReceive }];
  const headers = '<Quota e:mustUnderstand="1"><left>1</left></Quota><Quota e:actor="urn:b"/>';
  expect((await post(echo({ plugins }), envelope('<Ask/>', headers))).status).toBe(200);
  expect(onReceive.mock.calls[0][0].headers).toMatchObject([{ value: { type: 'element' } }]);
});

test('what is no plugin of this side is refused', () => {
  expect(() => echo({ plugins: [{ side: 'client' }] })).toThrow('cannot be used on a server');
  expect(() => echo({ plugins: [() => ({})] })).toThrow('Call the function');
});

test('generated clients and handlers understand further headers', async () => {
  @XmlRoot('Tenant', { namespace: 'urn:gateway' })
  class Tenant {
    @XmlText() name?: string;
  }
  const shop = importGenerated(await generateClasses(join(__dirname, 'shop.wsdl')));
  const header = { value: Object.assign(new Tenant(), { name: 'a' }), mustUnderstand: true };
  const [onHeaders, onWarning] = [jest.fn(), jest.fn()];
  const call = (served, understands) => {
    const getPrice = (_, call) => {
      call.responseHeaders.push(header);
      return { price: call.header(Tenant) ? '1' : '2' };
    };
    const handler = shop.createShopHandler(
      { getPrice, ping() {} },
      { understands: served, onWarning },
    );
    const fetch = (url, init) => handler(new Request(url, init));
    return shop
      .createShopClient(HERE, { fetch, understands, headers: [header], onHeaders, onWarning })
      .getPrice({ sku: '1' });
  };
  expect(await call([Tenant], [Tenant])).toEqual({ price: '1' });
  expect(onHeaders.mock.calls[0][0][0].value).toBeInstanceOf(Tenant);
  const name = { namespace: 'urn:gateway', local: 'Tenant' };
  expect(await call([name], [name])).toEqual({ price: '2' });
  expect((await rejected(call([], [Tenant]))).code).toBe('MustUnderstand');
  expect((await rejected(call([Tenant], []))).code).toBe('MustUnderstand');
  expect(onWarning).not.toHaveBeenCalled();
});

test.each(['1.1', '1.2'] as const)('a call sets its action in SOAP %s', async (version) => {
  const two = { operations: { a: { input: Ask, action: 'a' }, b: { input: Ask, action: 'b' } } };
  const methods = { a: jest.fn(), b: jest.fn() };
  const handler = soapHandler(two, methods);
  const client = soapClient(two, HERE, {
    version,
    fetch: (url, init) => handler(new Request(url, init)),
  });
  await client.a({}, { action: 'b' });
  expect([methods.a.mock.calls.length, methods.b.mock.calls.length]).toEqual([0, 1]);
  expect((await rejected(client.a({}, { action: 'b"\r\n' }))).code).toBe('INVALID_ARGUMENT');
});
