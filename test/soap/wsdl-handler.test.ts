import { soapHandler } from 'xmlbind/soap';
import { service } from './service';

const wsdl = {
  wsdl: (url) => `<d at="${url()}" link="${url('xsd=1')}"/>`,
  'xsd=1': () => '<s/>',
};

function get(url, options = {}, method = 'GET') {
  const handler = soapHandler({ ...service, wsdl }, { ask: () => ({}) }, options);
  return handler(new Request(url, { method }));
}

const textAt = async (url, options?) => (await get(url, options)).text();

test.each(['wsdl', 'WSDL', 'wsdl=', 'key=1&wsdl'])('?%s gives the WSDL', async (query) => {
  const response = await get(`https://a.test:8443/x/y?${query}`);
  expect(response.headers.get('content-type')).toBe('text/xml; charset=utf-8');
  expect(await response.text()).toBe(
    '<d at="https://a.test:8443/x/y" link="https://a.test:8443/x/y?xsd=1"/>',
  );
});

test.each(['xsd=2', 'xsd', 'xsd=../../package.json', 'wsdl=__proto__'])(
  '?%s is not found',
  async (query) => expect((await get(`http://a.test/?${query}`)).status).toBe(404),
);

test('only GET and HEAD with such a query are answered, and none with wsdl: false', async () => {
  const head = await get('http://a.test/?wsdl', {}, 'HEAD');
  expect([head.status, head.body]).toEqual([200, null]);
  for (const refused of [
    get('http://a.test/'),
    get('http://a.test/?constructor'),
    get('http://a.test/?wsdl', {}, 'PUT'),
    get('http://a.test/?wsdl', { wsdl: false }),
    get('http://a.test/?xsd=1', { wsdl: false }),
  ])
    expect((await refused).status).toBe(405);
});

test('a public address takes the place of the URL, without its credentials', async () => {
  expect(await textAt('http://a.test/?wsdl', { address: 'https://u:p@gw.test/s?v=1' })).toBe(
    '<d at="https://gw.test/s?v=1" link="https://gw.test/s?v=1&#38;xsd=1"/>',
  );
  const address = (request) => `https://gw.test/api${new URL(request.url).pathname}`;
  expect(await textAt('http://a.test/s?wsdl', { address })).toContain('"https://gw.test/api/s"');
  expect(() => get('http://a.test/', { address: '/soap' })).toThrow('whole http or https URL');
});

test('the URL of the request stays text', async () => {
  expect((await get('http://a"b/?wsdl')).status).toBe(400);
  expect(await textAt("http://[::1]/a&b'$&?wsdl")).toContain(
    'at="http://[::1]/a&#38;b&#39;$&#38;"',
  );
});
