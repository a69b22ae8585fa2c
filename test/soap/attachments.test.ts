import { Readable } from 'node:stream';
import { unmarshalXop } from 'xmlbind/soap';
import { bytes } from '../support/helpers';
import { Ask } from './service';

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
