import { XmlAttribute, XmlElement, XmlRoot, XmlText } from 'xmlbind';
import { marshalXop, unmarshalXop } from 'xmlbind/soap';
import { bytes, make, rejected, textOf, thrown } from '../support/helpers';

class Typed {
  @XmlAttribute() type?: string;
  @XmlText({ type: Uint8Array }) data?: Uint8Array | Blob;
}

@XmlRoot('scan')
class Scan {
  @XmlElement('page', { type: [Uint8Array] }) pages: (Uint8Array | Blob)[] = [];
  @XmlElement({ type: () => Typed }) cover?: Typed;
}

const responseOf = ({ body, contentType }) =>
  new Response(body, { headers: { 'content-type': contentType } });
const large = bytes('\r\n--xop-\r\n'.repeat(200));
const scan = make(Scan, { pages: [Uint8Array.of(1), large], cover: { type: 'x', data: large } });

test('values above the threshold go out as parts, and come back as bytes', async () => {
  const text = await textOf(marshalXop(scan).body);
  expect(text).toMatch(/<page>AQ==<\/page><page><xop:Include href="cid:0\.\w+@xmlbind"\/><\/page>/);
  expect(await unmarshalXop(Scan, responseOf(marshalXop(scan, { indent: 2 })))).toEqual(scan);
});

test('the policy and the content ids are pluggable, and an id cannot start a header', async () => {
  const attachments = {
    attach: ({ field }) => field === 'Scan.pages',
    contentId: ({ size }, i) => `${i}/${size}%@example`,
  };
  expect(
    (await textOf(marshalXop(scan, { attachments }).body)).match(/(?<=Content-ID: ).*/g),
  ).toEqual(['<root@xmlbind>', '<0/1%@example>', '<1/2000%@example>']);
  expect(await unmarshalXop(Scan, responseOf(marshalXop(scan, { attachments })))).toEqual(scan);
  expect(
    thrown(() => marshalXop(scan, { attachments: { contentId: () => 'a\r\nX: 1' } })).message,
  ).toMatch(/content id/);
});

test('a Blob is read only when its part is written', async () => {
  const blob = new Blob(['data'], { type: 'image/png' });
  const stream = jest.spyOn(blob, 'stream');
  const reader = marshalXop(make(Scan, { pages: [blob] })).body.getReader();
  const next = async () => new TextDecoder().decode((await reader.read()).value);
  expect([await next(), await next()]).toEqual([
    expect.stringContaining('</scan>'),
    expect.stringContaining('image/png'),
  ]);
  expect(stream).not.toHaveBeenCalled();
  expect(await next()).toBe('data');
});

function message(href, end = '--b--') {
  const root = `<scan><page><i:Include xmlns:i="http://www.w3.org/2004/08/xop/include" href="${href}"/></page></scan>`;
  const body = `preamble\n--b\nContent-ID:\n <p>\nContent-Transfer-Encoding: BASE64\n\nAQI=\n--b \nContent-ID: <r>\n\n${root}\n${end}`;
  return responseOf({ body, contentType: 'multipart/related; boundary="b"; start="<r>"' });
}

test('a message may have its root last, bare line feeds and base64 parts', async () => {
  expect((await unmarshalXop(Scan, message('cid:p'))).pages).toEqual([Uint8Array.of(1, 2)]);
});

test.each(['cid:missing', 'cid:r', 'p', 'scan.png'])(
  'xop:Include cannot refer to %s',
  async (href) => {
    expect(await rejected(unmarshalXop(Scan, message(href)))).toMatchObject({
      code: 'DANGLING_REFERENCE',
      path: '/scan/page[1]/i:Include',
    });
  },
);

test('a message that is cut off, or too large, is refused', async () => {
  expect((await rejected(unmarshalXop(Scan, message('cid:p', '')))).code).toBe('TRUNCATED');
  expect(
    (await rejected(unmarshalXop(Scan, message('cid:p'), { limits: { maxBytes: 50 } }))).code,
  ).toBe('LIMIT_EXCEEDED');
});
