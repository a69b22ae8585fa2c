import { join } from 'node:path';
import { generateClasses } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { rejected } from '../support/helpers';
import { importGenerated } from '../support/xsd';
import { answering, envelope, HERE } from './service';

let files, shop;

beforeAll(async () => {
  files = await generateClasses(join(__dirname, 'shop.wsdl'));
  shop = importGenerated(files);
});

const PRICE = '<price>1.5</price>';
const PHOTO = '<photo>AQ==</photo>';

function getPrice(content, options = {}, attributes = '') {
  const body = `<GetPriceResponse xmlns="urn:example:shop"${attributes}>${content}</GetPriceResponse>`;
  const fetch = answering(envelope(body));
  return shop.createShopClient(HERE, { fetch, ...options }).getPrice({ sku: '1' });
}

test.each([
  [`<new><price>2</price></new>${PRICE}${PHOTO}`, ''],
  [`${PRICE}<new xmlns="urn:v2"/>${PHOTO}`, ''],
  [`${PRICE}${PHOTO}<new>x</new>`, ''],
  [PRICE + PHOTO, ' new="x"'],
])('a client skips what a service has added, if told to (%#)', async (content, attributes) => {
  const onWarning = jest.fn();
  for (const unknown of ['ignore', 'warn']) {
    expect(await getPrice(content, { unknown, onWarning }, attributes)).toEqual({
      price: '1.5',
      photo: Uint8Array.of(1),
    });
  }
  expect(onWarning.mock.calls).toMatchObject([[{ code: expect.stringMatching(/^UNKNOWN_/) }]]);
  expect((await rejected(getPrice(content, {}, attributes))).code).toBe('UNEXPECTED_CONTENT');
});

test.each([
  ['<new/>', 'MISSING_REQUIRED'],
  [`<new/>${PHOTO}${PRICE}`, 'UNEXPECTED_CONTENT'],
  [`${PRICE}<new/>${PRICE}`, 'UNEXPECTED_CONTENT'],
  ['<price>1<new/></price>', 'UNEXPECTED_CONTENT'],
])('what the schema declares is still checked in %s', async (content, code) => {
  expect((await rejected(getPrice(content, { unknown: 'ignore' }))).code).toBe(code);
});

test('the types take a Blob in a binary field, and nowhere else', () => {
  const use = `import { createShopClient, createShopHandler } from './index.js';
    const photo = new Blob([]);
    void createShopClient().getPrice({ sku: '1', photo }, { attachments: true });
    createShopHandler({ getPrice: () => ({ price: '1', photo }), ping() {} });
    // @ts-expect-error a sku is a string
    void createShopClient().getPrice({ sku: photo });`;
  const at = folderWith({ ...Object.fromEntries(files), 'use.ts': use }, join(ROOT, 'out'));
  expect(typeCheck([...files.keys(), 'use.ts'].map(at))).toEqual([]);
});

test('a Blob is refused without MTOM', async () => {
  const client = shop.createShopClient(HERE, { fetch: answering('') });
  expect(await rejected(client.getPrice({ sku: '1', photo: new Blob(['x']) }))).toMatchObject({
    code: 'INVALID_VALUE',
    message: expect.stringContaining('Blob'),
  });
});
