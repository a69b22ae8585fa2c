import {
  marshal,
  marshalStream,
  parseTree,
  unmarshal,
  XmlAnyAttribute,
  XmlAnyElement,
  XmlAttribute,
  XmlElement,
  XmlRoot,
  XmlWriter,
  xs,
  type XmlTree,
} from 'xmlbind';
import { make, textOf, thrown, warnings, write } from '../support/helpers';

@XmlRoot('own')
class Own {
  readXml() {}
  writeXml(writer: XmlWriter) {
    writer.attribute('a', '\x01').text('o\x01');
  }
}

@XmlRoot('log')
class Log {
  @XmlAttribute() by?: string;
  @XmlAnyAttribute() others: Record<string, string> = {};
  @XmlElement('line', { type: [String] }) lines: string[] = [];
  @XmlElement({ cdata: true }) code?: string;
  @XmlElement({ innerXml: true }) html?: string;
  @XmlElement({ type: xs.restrict(xs.string, { minLength: 2 }) }) name?: string;
  @XmlElement({ type: Own }) own?: Own;
  @XmlAnyElement() rest: XmlTree[] = [];
}

const lenient = (illegalCharacters = 'remove') => warnings({ illegalCharacters, fragment: true });

describe.each([
  ['remove', ''],
  ['replace', '\uFFFD'],
])('%s', (action, mark) => {
  const log = make(Log, {
    by: 'a\0',
    others: { x: '\uFFFE' },
    lines: ['fine 😀', '\x1B[0m\uD800&'],
    code: ']]\x02>',
    html: '<b>\x03.</b>',
    own: new Own(),
    rest: [{ ...parseTree('<t/>'), children: ['t\x04'] }],
  });

  test('mends every kind of value, with a warning that says where', () => {
    const [options, seen] = lenient(action);
    expect(unmarshal(Log, marshal(log, options))).toMatchObject({
      by: `a${mark}`,
      others: { x: mark },
      lines: ['fine 😀', `${mark}[0m${mark}&`],
      code: `]]${mark}>`,
      html: `<b>${mark}.</b>`,
      rest: [{ children: [`t${mark}`] }],
    });
    expect(seen.map(({ path }) => path)).toEqual([
      '/log/@by',
      '/log',
      '/log/line[2]',
      '/log/code',
      '/log/html',
      '/log/own',
      '/log/own',
      '/log',
    ]);
    expect(seen[2]).toMatchObject({
      code: 'ILLEGAL_CHARACTER',
      reason: expect.stringMatching(new RegExp(`^Log.lines: .*U\\+001B.* ${action}d$`)),
    });
  });

  test('is the same in a stream and a writer', async () => {
    const [options] = lenient(action);
    expect(await textOf(marshalStream(log, options))).toBe(marshal(log, options));
    expect(new XmlWriter(options).instance(log).end()).toBe(marshal(log, options));
  });

  test("applies to a writer's calls", () => {
    const [options, seen] = lenient(action);
    const writer = new XmlWriter(options).startElement('r', { a: '\x01' }).instance(new Log());
    writer.element('e', 'x\x01').comment('\x01').processingInstruction('p', 'x\x01').cdata('\x01');
    expect(writer.endElement().end()).toBe(
      `<r a="${mark}"><log/><e>x${mark}</e><!--${mark}--><?p x${mark}?><![CDATA[${mark}]]></r>`,
    );
    expect(seen.map(({ path }) => path)).toEqual(['/r', '/r/e', '/r', '/r', '/r']);
  });

  test('applies to an edit of a preserved document', () => {
    const [options, seen] = warnings({ illegalCharacters: action });
    const kept = unmarshal(Log, "<log by='a'>\r\n<line>b</line></log>", { preserve: true });
    Object.assign(kept, { by: 'c\x01', lines: ['d\x01'] });
    expect(marshal(kept, options)).toBe(`<log by='c${mark}'>\r\n<line>d${mark}</line></log>`);
    expect(seen).toHaveLength(2);
  });
});

test('a very long text gets one warning', () => {
  const [options, seen] = lenient();
  const xml = new XmlWriter(options).element('a', 'ab\x01'.repeat(1_000_000)).end();
  expect(xml === `<a>${'ab'.repeat(1_000_000)}</a>`).toBe(true);
  expect(seen).toHaveLength(1);
});

test('what is left must still be right', () => {
  const [options] = lenient();
  expect(thrown(() => marshal(make(Log, { name: 'a\x01' }), options)).code).toBe('INVALID_VALUE');
  expect(thrown(() => new XmlWriter(options).comment('-\x01-><a>')).code).toBe('MALFORMED');
  expect(thrown(() => new XmlWriter(options).processingInstruction('p', '?\x01>')).code).toBe(
    'MALFORMED',
  );
});

test('names and namespaces are never mended', () => {
  const [options] = lenient();
  expect(thrown(() => new XmlWriter(options).element('a\x01')).code).toBe('ILLEGAL_NAME');
  expect(thrown(() => new XmlWriter(options).element('{urn:\x01}a')).code).toBe(
    'ILLEGAL_CHARACTER',
  );
});

test('the default is an error, and so is a policy', () => {
  const log = make(Log, { by: '\x01' });
  expect(thrown(() => write(log)).code).toBe('ILLEGAL_CHARACTER');
  expect(thrown(() => write(log, { illegalCharacters: 'error' })).code).toBe('ILLEGAL_CHARACTER');
  expect(thrown(() => write(log, { illegalCharacters: 'warn' })).code).toBe('INVALID_ARGUMENT');
});

test('without the option, the error names it', () => {
  const { message } = thrown(() => marshal(make(Log, { lines: ['\x1B'] })));
  expect(message).toMatch(/U\+001B.*pass illegalCharacters: 'remove'/);
});
