import { parseTree, unmarshal, unmarshalStream, XmlContext } from 'xmlbind';
import { rejected, thrown } from '../support/helpers';
import { Library } from '../support/library';

const xml = '<library xmlns="urn:example:library"/>';

test.each([
  [{ unknwon: 'error' }, 'Did you mean unknown?'],
  [{ preserv: true }, 'Did you mean preserve?'],
  [{ ignoreNamespace: true }, 'Did you mean ignoreNamespaces?'],
  [{ limit: { maxBytes: 1 } }, 'Did you mean limits?'],
  [{ docType: 'reject' }, 'Did you mean doctype?'],
  [{ stricts: true }, 'Did you mean strict?'],
  [{ invelid: 'warn' }, 'Did you mean invalid?'],
  [{ doctype: false }, "doctype must be 'allow' or 'reject'"],
  [{ maxBytes: 1 }, 'maxBytes belongs in limits'],
])('%j is refused, each time and by every way in', async (options: object, advice) => {
  const errors = [
    thrown(() => unmarshal(Library, xml, options)),
    thrown(() => new XmlContext([Library], options).unmarshal(xml)),
    await rejected(unmarshalStream(Library, xml, options)),
  ];
  for (const error of errors) {
    expect(error.code).toBe('INVALID_ARGUMENT');
    expect(error.message).toContain(advice);
  }
});

test('an options object may hold what belongs to others', () => {
  const options = { indent: 2, headers: {}, status: 200, strict: true };
  expect(unmarshal(Library, xml, options)).toBeInstanceOf(Library);
  expect(parseTree(xml, options).local).toBe('library');
});
