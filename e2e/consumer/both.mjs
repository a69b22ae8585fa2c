// A class that is declared through `require` works through `import`.
import { createRequire } from 'node:module';
import { marshal, XmlError } from 'xmlbind';
import { unmarshalFile } from 'xmlbind/node';

const required = createRequire(import.meta.url)('xmlbind');
class Note {}
required.XmlText({ type: required.xs.int })(Note.prototype, 'n');
required.XmlRoot('note')(Note);

const [loaded] = await Promise.all(
  ['schema', 'http', 'soap', 'express', 'fastify'].map((entry) => import(`xmlbind/${entry}`)),
);
const note = await unmarshalFile(Note, 'note.xml');
console.log(
  marshal(note, { fragment: true }),
  XmlError === required.XmlError,
  typeof loaded.loadSchema,
);
