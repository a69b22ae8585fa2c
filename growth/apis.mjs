// Each API takes { xml, options, models, folder }. One that writes first reads its value.
import { join } from 'node:path';
import {
  handlers,
  marshal,
  marshalStream,
  parseSax,
  parseSaxStream,
  parseTree,
  pipeline,
  positionOf,
  splitRecords,
  stages,
  unmarshal,
  unmarshalEach,
  unmarshalStream,
  XmlReader,
  XmlWriter,
} from 'xmlbind';
import { fromPlain, toPlain } from 'xmlbind/json';
import { marshalFile, unmarshalFile } from 'xmlbind/node';
import { inferClasses } from 'xmlbind/schema';
import { marshalEnvelope, unmarshalEnvelope } from 'xmlbind/soap';

async function drain(iterable) {
  let count = 0;
  for await (const item of iterable) if (item !== undefined) count++;
  return count;
}

function* chunks(xml) {
  const bytes = Buffer.from(xml);
  for (let at = 0; at < bytes.length; at += 1000) yield bytes.subarray(at, at + 1000);
}

const read =
  (model, more) =>
  ({ xml, options, models }) =>
    unmarshal(models[model], xml, { ...options, ...more });
const lenient = { invalid: 'ignore' };
const readAndWrite = (model, more) => (given) =>
  marshal(read(model, { ...lenient, ...more })(given));

/** Reads all of each message and path, as a logger does, so that none stays a cheap view of others. */
function log(faults) {
  return faults.map(({ message, path = '' }) => message.indexOf('\0') + path.indexOf('\0'));
}

function collecting(work) {
  try {
    return work();
  } catch (error) {
    log(error.errors ?? []);
    throw error;
  }
}

function throughJson(model) {
  return (given) => {
    const plain = toPlain(read(model, lenient)(given));
    return fromPlain(given.models[model], plain, given.options);
  };
}

function throughFile(name) {
  return async (given) => {
    const file = join(given.folder, name);
    await marshalFile(read('Wild', lenient)(given), file);
    return unmarshalFile(given.models.Wild, file, given.options);
  };
}

function eachElement(method) {
  return ({ xml, options }) => {
    const reader = new XmlReader(xml, options);
    while (reader.skipTo('i')) reader[method]();
  };
}

/** These promise to hold little, however long the document is. `xml` may be an iterable of chunks. */
export const STREAMING = {
  parseSaxStream: ({ xml, options }) => parseSaxStream(xml, { startElement() {} }, options),
  unmarshalEach: ({ xml, options, models }) =>
    drain(unmarshalEach(models.Item, xml, { ...options, path: '**/i' })),
  'unmarshalEach with a schema': ({ xml, options, models }) =>
    drain(models.schema.unmarshalEach(xml, { ...options, path: '**/i' })),
  'records into a gzipped file'({ xml, options, models, folder }) {
    const i = unmarshalEach(models.Item, xml, { ...options, path: '**/i' });
    return marshalFile({ i }, join(folder, 'records.xml.gz'), { type: models.Typed });
  },
  'records into marshalStream with a schema'({ xml, options, models: { schema, Item, empty } }) {
    async function* content() {
      for await (const value of unmarshalEach(Item, xml, { ...options, path: '**/i' }))
        yield { name: 'i', value: { k: value.k } };
    }
    const root = Object.assign(schema.unmarshal(empty), { content: content() });
    return drain(schema.marshalStream(root, { onWarning() {} }));
  },
};

export const APIS = {
  ...STREAMING,
  parseTree: ({ xml, options }) => parseTree(xml, options),
  'a tree, written': ({ xml, options }) => new XmlWriter().tree(parseTree(xml, options)).end(),
  'SAX with a locator': ({ xml, options }) => {
    let locator;
    const handler = {
      setDocumentLocator: (given) => (locator = given),
      startElement: () => locator.path,
    };
    parseSax(xml, handler, options);
  },
  'a pipeline': async ({ xml, options }) => {
    const writer = new XmlWriter();
    const steps = [stages.filter(() => true), stages.renameNamespaces({ 'urn:n1': 'urn:other' })];
    for (const event of pipeline(new XmlReader(xml, options), ...steps)) writer.write(event).take();
  },
  'XmlReader.stream': ({ xml, options }) => drain(XmlReader.stream(chunks(xml), options)),
  'XmlReader.readXml': eachElement('readXml'),
  'XmlReader.readTree': eachElement('readTree'),
  splitRecords: ({ xml, options }) => drain(splitRecords(xml, { ...options, path: '**/i' })),
  'a path that matches nothing': ({ xml, options, models }) =>
    drain(unmarshalEach(models.Item, xml, { ...options, path: '**/absent' })),
  handlers: ({ xml, options }) =>
    handlers('r', (r) => {
      const item = r.descendant('i').attributes().text().propagate();
      item.onClose((node) => node.emit(node.get('@k')));
    }).run(xml, options),
  unmarshal: read('Typed'),
  unmarshalStream: ({ xml, options, models }) =>
    unmarshalStream(models.Typed, chunks(xml), options),
  'loose matching': read('Typed', { ignoreCase: true, ignoreNamespaces: true, ...lenient }),
  collectErrors: (given) =>
    collecting(() => read('Typed', { collectErrors: true, unknown: 'error' })(given)),
  warnings(given) {
    const kept = [];
    const onWarning = (warning) => kept.length < 10_000 && kept.push(warning);
    read('Typed', { invalid: 'warn', unknown: 'warn', onWarning })(given);
    log(kept);
  },
  positions(given) {
    const pending = [read('Typed', { positions: true, ...lenient })(given)];
    for (const { r, i } of pending) {
      pending.push(...r);
      for (const item of i) positionOf(item);
    }
  },
  preserve: readAndWrite('Typed', { preserve: true }),
  'preserve, edited'(given) {
    const value = read('Typed', { preserve: true, ...lenient })(given);
    let inner = value;
    while (inner.r.length > 0) inner = inner.r[0];
    inner.i = [...inner.i.toReversed(), ...inner.i.map(() => new given.models.Item())];
    return marshal(value);
  },
  marshal: readAndWrite('Typed'),
  'marshalStream, indented': (given) =>
    drain(marshalStream(read('Typed', lenient)(given), { indent: 1 })),
  marshalFile: throughFile('out.xml'),
  'marshalFile, gzipped': throughFile('out.xml.gz'),
  wildcards: readAndWrite('Wild'),
  lists: readAndWrite('Lists'),
  maps: readAndWrite('Maps'),
  'mixed content': readAndWrite('Mixed'),
  innerXml: readAndWrite('Inner'),
  'a class that reads itself': read('Customs'),
  'a schema': ({ xml, options, models }) =>
    collecting(() => models.schema.unmarshal(xml, { ...options, collectErrors: true })),
  'a schema, in writing': ({ xml, options, models: { schema } }) =>
    schema.marshal(schema.unmarshal(xml, { ...options, ...lenient }), { onWarning() {} }),
  JSON: throughJson('Typed'),
  'JSON with wildcards': throughJson('Wild'),
  infer: ({ xml, options }) => inferClasses([xml], options),
  async SOAP({ xml, options, models }) {
    const [, prolog, element] = /^(<!DOCTYPE.*?\]>|<\?xml.*)?(.*)$/s.exec(xml);
    const envelope = `${prolog ?? ''}<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">
      <s:Header>${element}</s:Header><s:Body>${element}</s:Body></s:Envelope>`;
    const how = { ...options, ...lenient, doctype: 'allow', body: [models.Typed] };
    return marshalEnvelope(await unmarshalEnvelope(envelope, how));
  },
};

/** Each goes wrong in a way that the check must notice. */
export const FAULTY = {
  'runs out of stack': function again() {
    return again() + 1;
  },
  'runs out of heap'() {
    for (const kept = []; ;) kept.push(new Array(1e6).fill(0));
  },
  'throws a TypeError': ({ absent }) => absent.field,
  'never settles': () => new Promise(() => {}),
  'calls the library wrongly': () => parseTree(42),
};
