// FUZZ_RUNS and FUZZ_SEED make it longer or different: see `npm run fuzz`.
import fc from 'fast-check';
import {
  converters,
  marshal,
  parseTree,
  unmarshal,
  XmlError,
  XmlRoot,
  XmlWriter,
  xs,
} from 'xmlbind';
import { bytes } from '../support/helpers';
import { outcome } from '../support/outcome';
import { All } from '../support/shapes';

const settings = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 2000),
};
const options = { onWarning() {}, limits: { maxEntityExpansion: 100_000 } };

const TOKENS = [
  ...'<>&;#%"\'[]()|,*?!-=:/ \r\0+.0T9eE',
  '&e;',
  '%p;',
  '<!--',
  ']]>',
  '&#x',
  'xmlns',
  '\uFEFF',
  '😀',
];
const mutation = fc.record({
  at: fc.nat(2000),
  remove: fc.nat(4),
  insert: fc.oneof(
    fc.constantFrom('', ...TOKENS).map(bytes),
    fc.uint8Array({ maxLength: 2 }),
    fc.nat(2000),
  ),
});

/** A seed with a few pieces removed, put in, or copied from elsewhere in it. */
const mutated = (seeds) =>
  fc
    .tuple(fc.constantFrom(...seeds), fc.array(mutation, { minLength: 1, maxLength: 3 }))
    .map(([seed, mutations]) =>
      mutations.reduce((input, { at, remove, insert }) => {
        const [start, from] = [at % (input.length + 1), insert % (input.length + 1)];
        const piece = typeof insert === 'number' ? input.subarray(from, from + 12) : insert;
        return Buffer.concat([input.subarray(0, start), piece, input.subarray(start + remove)]);
      }, Buffer.from(seed)),
    );

/** The result, or `undefined` for an XmlError. Anything else that is thrown fails the test. */
function attempt(run) {
  try {
    return run();
  } catch (error) {
    expect(error).toBeInstanceOf(XmlError);
    return undefined;
  }
}

function expectRewritable(input) {
  const tree = attempt(() => parseTree(input, options));
  const written = tree && attempt(() => new XmlWriter().tree(tree).end());
  if (written) expect(parseTree(written).local).toBe(tree.local);
}

test('the decoder', () => {
  const labels = ['UTF-8', 'Shift_JIS', 'ISO-2022-JP', 'GB18030', 'Big5', 'windows-1252', 'UTF-32'];
  const seeds = labels.map((label) => `<?xml version="1.0" encoding="${label}"?><r a="b">text</r>`);
  const wide = Buffer.from('\uFEFF<r>é😀</r>', 'utf16le');
  const wider = Buffer.from(Uint32Array.from('\uFEFF<r>é</r>', (c) => c.charCodeAt(0)).buffer);
  fc.assert(fc.property(mutated([...seeds, wide, wider]), expectRewritable), settings);
});

test('the DTD parser', () => {
  const seed = `<!DOCTYPE r PUBLIC "p" 's' [<!ENTITY % p "<!ENTITY f '&#38;#38;#60;'>">%p;<!ENTITY e "<b c='&f;'>&f;</b>">
<!ELEMENT r (#PCDATA|b)*><!ELEMENT b ((c,d?)+|e)><!ATTLIST r a (x|y) "x" n NOTATION (n) #IMPLIED xmlns:q CDATA #FIXED "u">
<!NOTATION n SYSTEM "n"><!ENTITY g SYSTEM "g" NDATA n><?p d?><!--c-->]><r q:k="&f;">&e;<![CDATA[x]]></r>`;
  expect(parseTree(seed).children).toHaveLength(2);
  fc.assert(fc.property(mutated([seed]), expectRewritable), settings);
});

test('the value parsers, whose results can all be written and read again', () => {
  const types = [
    ...Object.values(xs).filter((type) => typeof type === 'object'),
    converters.rfc822Date,
    converters.epochSeconds,
    converters.date('d MMM yyyy hh:mm a Z'),
    converters.number({ decimal: ',', group: '.' }),
    xs.list(xs.union(Date, Number, Boolean)),
  ];
  const seeds = [
    '-1.5e3',
    '2024-02-29T24:00:00.0+01:00',
    '2024-02-29',
    '--02-29',
    '-P1Y2M3DT4H5M6.7S',
    'QUJDRA==',
    '0aFF',
    'true',
    '1.234,5',
    '1 Jan 2024 10:00 GMT',
    '1 Jan 2024 10:00 PM +0100',
  ];
  fc.assert(
    fc.property(mutated(seeds), (input) => {
      for (const type of types) {
        const value = attempt(() => type.parse(input.toString()));
        const text = value === undefined ? undefined : attempt(() => type.format(value));
        if (text !== undefined) expect(type.format(type.parse(text))).toBe(text);
      }
    }),
    { ...settings, numRuns: settings.numRuns / 5 },
  );
});

test('the binding, whose preserved documents stay well-formed', () => {
  const seed = `<all xmlns="urn:all" xmlns:f="urn:f" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" sizes="1 2" chosen="a">
<note i:nil="true"/><meta><data>QQ==</data></meta><typed i:type="f:Circle" id="a"><f:radius>1</f:radius></typed><pet kind="dog"/>
<date>2024-01-01</date><value>1</value><p>a<b>c</b></p><raw><x/></raw><rate for="x">1</rate><properties><k>v</k></properties></all>`;
  expect(unmarshal(All, seed).chosen).toHaveLength(1);
  fc.assert(
    fc.property(mutated([seed]), (input) => {
      const all = attempt(() =>
        unmarshal(All, input, { ...options, invalid: 'warn', unknown: 'warn', preserve: true }),
      );
      const written = all && attempt(() => marshal(all));
      if (written) expect(parseTree(written).local).toBe('all');
    }),
    settings,
  );
});

describe('the repairs', () => {
  const clean = [
    `<?xml version="1.0"?>\r\n<!DOCTYPE r [<!ENTITY e "<b c='&amp;'>é</b>"><!--c--><!ATTLIST r a CDATA "1">]>
<r xmlns:p="u" p:k="a &lt; b&#10;">&e; ]] 😀<![CDATA[<&]]><?p d?><p:s/>&#xE9;\x85</r><!--end-->\n`,
    '<?xml version="1.1" encoding="ISO-8859-1"?><r>&#1;a</r>',
    '<!--<?xml version="1.0" encoding="KOI8-R"?>--><r>é</r>',
  ];
  const dirty = [
    'Notice: a & b\n<?xml version="1.0"?><!DOCTYPE r [<!x>]><r a="x<y&z">R&D &no; 1 < 2<m:e n:k="&#1;"/>\x0B</r> bye\0',
    Buffer.from('<r a="\xE9">\x93\xC3\xA9\xE2\x82\xF0\x9F\x98\x80\x94</r>\xE9', 'latin1'),
    '<?xml version="1.0"?><a>&</a>\n<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "&f;">]><a>&e;</a>\0\0',
  ];
  const repairing = { ...options, malformed: 'warn' } as const;
  const fewer = { ...settings, numRuns: settings.numRuns / 4 };

  test('do not depend on how the bytes are cut', () =>
    fc.assert(
      fc.asyncProperty(
        mutated([...clean, ...dirty]),
        fc.integer({ min: 1, max: 9 }),
        fc.boolean(),
        async (input, size, fragment) => {
          const how = { ...repairing, fragment };
          const [whole, cut] = [
            await outcome(input, Infinity, how),
            await outcome(input, size, how),
          ];
          // A wrong label is suspected once, in whichever piece shows it.
          for (const each of [whole, cut])
            each.warnings = each.warnings.filter((message) => !message.includes('look like'));
          expect(cut).toEqual(whole);
        },
      ),
      fewer,
    ));

  test('leave a well-formed document alone, and say when they make one', () =>
    fc.assert(
      fc.asyncProperty(mutated([...clean, ...dirty]), async (input) => {
        const usual = await outcome(input, Infinity, options);
        const repaired = await outcome(input, Infinity, repairing);
        if (!usual.error) expect(repaired).toEqual(usual);
        else if (!repaired.error) expect(repaired.warnings.join()).toMatch('The repair is');
        const quiet = await outcome(input, Infinity, { ...options, malformed: 'ignore' });
        expect([quiet.events, quiet.error]).toEqual([repaired.events, repaired.error]);
      }),
      fewer,
    ));

  test('are named by each error that they mend', () => {
    fc.assert(
      fc.property(mutated([...clean, ...dirty]), (input) => {
        if (!attempt(() => parseTree(input, repairing))) return;
        try {
          parseTree(input, options);
        } catch (error) {
          expect(error.reason).toMatch("malformed: 'warn'");
        }
      }),
      settings,
    );
  });

  test('give a preserved document that is written well-formed, with the same content', () => {
    @XmlRoot('r')
    class Root {}
    const contentOf = (tree) =>
      JSON.stringify(tree, (key, value) =>
        /^(namespaces|xmlVersion)$/.test(key) ? undefined : value,
      );
    fc.assert(
      fc.property(mutated([...clean, ...dirty]), (input) => {
        const root = attempt(() => unmarshal(Root, input, { ...repairing, preserve: true }));
        if (root)
          expect(contentOf(parseTree(marshal(root)))).toBe(contentOf(parseTree(input, repairing)));
      }),
      settings,
    );
  });
});
