// Sends a photo as MTOM with the soap package, and prints the part that comes back.
import { createClientAsync } from 'soap';

const [wsdl, endpoint, version, hex] = process.argv.slice(2);
const client = await createClientAsync(wsdl, {
  endpoint,
  forceSoap12Headers: version === '1.2',
  parseReponseAttachments: true,
});
const $xml = '<xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:photo"/>';
const attachments = [
  { mimetype: 'image/png', contentId: 'photo', name: 'photo.png', body: Buffer.from(hex, 'hex') },
];
await client.GetPriceAsync({ sku: '007', photo: { $xml } }, { attachments, proxy: false });
console.log(client.lastResponseAttachments.parts[0].body.toString('hex'));
