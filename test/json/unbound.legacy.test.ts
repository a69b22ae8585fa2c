import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import { unmarshal, XmlAttribute, XmlElement, XmlRoot, xs } from 'xmlbind';
import { fromPlain, toPlain } from 'xmlbind/json';
import { make, thrown } from '../support/helpers';

describe('fields that XML does not bind', () => {
  class Leaf {
    @XmlAttribute({ type: xs.long }) size?: bigint;
    link?: unknown;
  }
  @XmlRoot('branch')
  class Branch {
    @XmlElement('leaf', { type: () => [Leaf] }) leaves!: Leaf[];
  }
  class Note {
    @Expose({ name: 'words' }) text = 't';
    @Exclude() secret = 's';
    about?: object;
  }

  test.each([
    ['itself', (branch) => branch, undefined],
    ['an array', (branch) => [branch, 1], [1]],
    ['an object', (branch) => ({ up: { branch }, n: 2n }), { up: {}, n: '2' }],
    ['a map', (branch) => new Map([['up', branch]]), {}],
    ['another class', (branch) => make(Note, { about: branch }), { words: 't' }],
  ])('a link back to an owner is left out: %s', (_, link, expected) => {
    const branch = unmarshal(Branch, '<branch><leaf size="1"/></branch>');
    branch.leaves[0].link = link(branch);
    expect(toPlain(branch)).toEqual({ leaves: [{ size: '1', link: expected }] });
  });

  test('a long chain does not overflow the stack', () => {
    let link = {};
    for (let i = 0; i < 20_000; i++) link = { link };
    let length = 0;
    for (let at = toPlain(make(Leaf, { link })); at.link; at = at.link) length++;
    expect(length).toBe(20_001);
  });

  test('data under a @Type is held to the depth limit', () => {
    class Typed {
      @XmlAttribute() id?: string;
      @Type(() => Note) note?: Note;
    }
    const note = JSON.parse(`${'['.repeat(50_000)}${']'.repeat(50_000)}`);
    expect(thrown(() => fromPlain(Typed, { note })).code).toBe('LIMIT_EXCEEDED');
  });
});

describe('@Transform', () => {
  class Form {
    @Expose() @Transform(({ value }) => value ?? 'none') @XmlElement() label?: string;
    @Transform(({ value }) => `${typeof value}!`) @XmlElement({ type: xs.long }) kind?: unknown;
    @Type(() => Date)
    @Transform(({ value }) => value.getTime())
    @XmlElement({ type: Date })
    at?: unknown;
  }
  class Amount {
    @Transform(({ value }) => value.trim()) @XmlElement({ type: xs.long }) padded?: bigint;
    @Expose() @Transform(({ value }) => value * 2n) @XmlElement({ type: xs.long }) doubled?: bigint;
    @Transform(({ value }) => Math.round(value)) @XmlElement({ type: xs.byte }) small?: number;
  }

  test('gets what class-transformer would give it', () => {
    const plain = { kind: '1', at: '1970-01-01T00:00:01Z' };
    expect(fromPlain(Form, plain)).toEqual({ label: 'none', kind: 'string!', at: 1000 });
    expect(fromPlain(Form, plain)).toEqual(plainToInstance(Form, plain));
  });

  test('that needs the converted value gets it, and its result is converted and checked', () => {
    expect(fromPlain(Amount, { padded: ' 7 ', doubled: '2' })).toEqual({ padded: 7n, doubled: 4n });
    expect(fromPlain(Amount, { small: 1.2 })).toEqual({ small: 1 });
    expect(thrown(() => fromPlain(Amount, { small: 300.2 }))).toMatchObject({
      code: 'INVALID_VALUE',
      path: '/small',
    });
  });
});

test('a fault names its field once, whoever finds it', () => {
  @XmlRoot('tags')
  class Tags {
    @XmlElement('tag', { type: [String], collection: Set }) names!: Set<string>;
  }
  expect(thrown(() => fromPlain(Tags, { names: ['a', 'a'] }))).toMatchObject({
    code: 'DUPLICATE_KEY',
    reason: 'Tags.names: "a" is there twice',
    path: '/names/1',
  });
  expect(thrown(() => fromPlain(Tags, { names: [1] })).reason).toMatch(/^Tags\.names: expected/);
});
