import * as lib from 'xmlbind';
import { marshal, unmarshal, XmlAttribute, XmlElement, XmlRoot, XmlType } from 'xmlbind';
import { thrown, warnings } from '../support/helpers';

function nearMisses(type, xml) {
  const [options, seen] = warnings();
  unmarshal(type, xml, options);
  return seen.map(({ code, path, reason }) => `${code} ${path} ${reason}`);
}

class Track {
  @XmlElement({ type: String }) title;
}

@XmlRoot('disc')
class Disc {
  @XmlElement({ type: String }) code;
  @XmlAttribute({ type: String }) label;
  @XmlElement('track', { type: () => [Track] }) tracks = [];
  @XmlElement('tag', { type: [String], wrapper: 'tags' }) tags = [];
}

@XmlRoot('disc')
class Unnamed {
  @XmlElement({ type: () => [Track] }) tracks = [];
}

test.each([
  [
    Disc,
    '<disc code="1"/>',
    /\/disc\/@code Disc\.code .* as an attribute.*@XmlAttribute\('code'\)/,
  ],
  [
    Disc,
    '<disc><label/></disc>',
    /\/disc\/label Disc\.label .* as an element.*@XmlElement\('label'\)/,
  ],
  [
    Disc,
    '<disc label=""><side><track/><track/></side></disc>',
    /Disc\.tracks .* inside <side>.*add wrapper: 'side'$/,
  ],
  [Disc, '<disc><about><code/></about></disc>', /Disc\.code .*add wrapper: 'about'$/],
  [Unnamed, '<disc><track/></disc>', /Unnamed\.tracks .*@XmlElement\('track'\)/],
  [
    Unnamed,
    '<disc><tracks><track><title/></track></tracks></disc>',
    /bind 'track' in Unnamed\.tracks with wrapper: 'tracks'/,
  ],
])('near miss %#: a field of the wrong kind, name or depth', (type, xml, message) => {
  expect(nearMisses(type, xml)).toEqual([expect.stringMatching(message)]);
});

test.each([
  '<disc code="1"><code>2</code></disc>',
  '<disc label="a"><label>b</label></disc>',
  '<disc><bonus><track/></bonus><track/></disc>',
  '<disc label="a"><publisher><code>1</code></publisher></disc>',
  '<disc label="a"><publisher><tags><tag/></tags></publisher></disc>',
  '<disc><a><b><track/></b></a></disc>',
])('no near miss in %s', (xml) => {
  expect(nearMisses(Disc, xml)).toEqual([]);
});

test('an element that is looked into is still skipped, or kept, whole', () => {
  const xml = `<disc>${'<side> a <track><title>x</title></track> </side>'.repeat(300)}<code>1</code></disc>`;
  const [options] = warnings();
  expect(unmarshal(Disc, xml, options)).toMatchObject({ code: '1', tracks: [] });
  expect(marshal(unmarshal(Disc, xml, { ...options, preserve: true }))).toBe(xml);
});

test.each(
  'Element Attribute SchemaAttribute Text Choice Mixed Group AnyElement AnyAttribute Entries Id IdRef'.split(
    ' ',
  ),
)('@Xml%s with no parentheses', (name) => {
  const bare = lib[`Xml${name}`];
  const error = thrown(() => {
    class Bare {
      @bare field;
    }
    return Bare;
  });
  expect(error.code).toBe('INVALID_MODEL');
  expect(error.message).toContain(`Write @Xml${name.replace('Schema', '')}() with parentheses`);
});

describe('a constructor', () => {
  @XmlRoot('note')
  class Note {
    @XmlElement({ type: String }) text;
    constructor(init) {
      this.text = init.text;
    }
  }
  const xml = '<note><text>a</text></note>';

  test('that needs arguments is named, also in a base class', () => {
    class Memo extends Note {}
    for (const type of [Note, Memo]) {
      expect(thrown(() => unmarshal(type, xml))).toMatchObject({
        code: 'INVALID_MODEL',
        message: expect.stringMatching(`^${type.name}: its constructor needs arguments.*create`),
        cause: expect.any(TypeError),
      });
    }
  });

  test('gets them from create', () => {
    @XmlType({ create: (values) => new Made(values) })
    class Made extends Note {}
    expect(unmarshal(Made, xml).text).toBe('a');
  });

  test('with no arguments keeps its own error', () => {
    const own = new Error('own');
    @XmlRoot('note')
    class Fails {
      constructor() {
        throw own;
      }
    }
    expect(thrown(() => unmarshal(Fails, xml))).toBe(own);
  });
});
