import { join } from 'node:path';
import { build, parseTree } from 'xmlbind';
import { generateClasses } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../../support/compile';
import { folderWith } from '../../support/files';
import { collect, rejected, thrown, warnings } from '../../support/helpers';
import { importGenerated, load, root, xsd } from '../../support/xsd';
import { derived, element, expectEachWay, sequence, type } from './ways';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const KIND = '<xs:attribute name="kind" type="xs:string"/>';
const alternative = (test, what) =>
  `<xs:alternative ${test ? `test="${test}"` : ''} ${what[0] === '<' ? `>${what}</xs:alternative>` : `type="${what}"/>`}`;
const anonymous = (content) => `<xs:complexType>${content}</xs:complexType>`;
const adding = (base, name) => derived('extension', base, sequence(element(name)));
const choosing = (more, ...alternatives) =>
  `<xs:element ${more}>${alternatives.join('')}</xs:element>`;

const TYPES =
  type('Shape', KIND) +
  type('Circle', adding('Shape', 'radius')) +
  type('Ring', adding('Circle', 'hole'));
const BY_KIND = [
  alternative("@kind = 'circle'", 'Circle'),
  alternative("@kind = 'square'", anonymous(adding('Shape', 'side'))),
  alternative("@kind = 'none'", 'xs:error'),
];
const SHAPES =
  TYPES + root(sequence(choosing('name="shape" type="Shape" maxOccurs="unbounded"', ...BY_KIND)));
const CIRCLE = '<shape kind="circle"><radius>1</radius></shape>';
const SQUARE = '<shape kind="square"><side>2</side></shape>';
const ALL = `<r>${CIRCLE}${SQUARE}<shape kind="dot"/>${CIRCLE}<shape/></r>`;
const BARE = { declaration: false };

const filesOf = (schema) => generateClasses(folderWith({ 'main.xsd': xsd(schema) })('main.xsd'));
const generated = async (schema) => importGenerated(await filesOf(schema));

test('the first test that holds gives the type, and no xsi:type is written', () =>
  expectEachWay(SHAPES, {
    kept: [ALL],
    refused: [
      ['<r><shape kind="circle"/></r>', /expected radius/],
      ['<r><shape kind="dot"><radius>1</radius></shape></r>', /<radius> is not allowed/],
      ['<r><shape kind="none"/></r>', /alternatives choose xs:error/],
    ],
  }));

test('an abstract type that no alternative replaces is an error that points to them', async () => {
  const context = await load(SHAPES.replace('name="Shape"', '$& abstract="true"'));
  expect(() => context.unmarshal('<r><shape kind="dot"/></r>')).toThrow(
    /attributes must choose one of its alternatives/,
  );
});

describe('classes', () => {
  let classes;
  beforeAll(async () => (classes = await generated(SHAPES)));

  test('are chosen, also for records', async () => {
    const { context, Circle, ShapeSquare, Shape } = classes;
    const expected = [Circle, ShapeSquare, Shape, Circle, Shape];
    const records = await collect(context.unmarshalEach(ALL, { path: 'r/shape' }));
    for (const shapes of [context.unmarshal(ALL).shape, records])
      expect(shapes.map((shape) => shape.constructor)).toEqual(expected);
  });

  test.each(['error', 'ignore'])('that are built need no xsi:type under %s', (validate) => {
    const { context, R, ShapeSquare } = classes;
    const value = build(R, { shape: [build(ShapeSquare, { kind: 'square', side: 2 })] });
    expect(context.marshal(value, { ...BARE, validate })).toBe(`<r>${SQUARE}</r>`);
  });

  test('can be edited in place', () => {
    const value = classes.context.unmarshal(ALL, { preserve: true });
    value.shape[1].side = 3;
    expect(classes.context.marshal(value, { validate: 'error' })).toBe(ALL.replace('>2<', '>3<'));
  });

  test('xsi:type can name a subtype of the chosen type, and no other', () => {
    const { context, Ring } = classes;
    const ring = `<r ${XSI}><shape xsi:type="Ring" kind="circle"><radius>1</radius><hole>1</hole></shape></r>`;
    const value = context.unmarshal(ring);
    expect(value.shape[0]).toBeInstanceOf(Ring);
    expect(context.marshal(value, { ...BARE, validate: 'error' })).toBe(ring);
    expect(() => context.unmarshal(ring.replace('circle', 'square'))).toThrow(/does not derive/);
  });

  test.each([
    ['Circle', { kind: 'square', radius: 1 }, /type Circle, but .* choose r shape-square/],
    ['ShapeSquare', { kind: 'dot', side: 1 }, /type r shape-square, but .* choose Shape/],
    ['Shape', { kind: 'circle' }, /type Shape, but .* choose Circle/],
  ])('a %s with %j is reported on writing', (name, init, says) => {
    const { context, R } = classes;
    const value = build(R, { shape: [build(classes[name], init)] });
    const error = thrown(() => context.marshal(value, { validate: 'error' }));
    expect(error).toMatchObject({ code: 'UNKNOWN_TYPE', path: '/r/shape[1]' });
    expect(error.reason).toMatch(says);
    const [options, seen] = warnings({});
    context.marshal(value, options);
    expect(seen.filter(({ code }) => code === 'UNKNOWN_TYPE')).toHaveLength(1);
  });
});

test.each(['type="Shape"', ''])('a root element with %j has alternatives', async (declared) => {
  const schema = TYPES + choosing(`name="r" ${declared}`, ...BY_KIND);
  const { context, Circle } = await generated(schema);
  for (const xml of [CIRCLE, SQUARE, '<r/>'].map((each) => each.replaceAll('shape', 'r')))
    expect(context.marshal(context.unmarshal(xml), { ...BARE, validate: 'error' })).toBe(xml);
  const circle = context.unmarshal(CIRCLE.replaceAll('shape', 'r'));
  expect(circle).toBeInstanceOf(Circle);
  const plain = Object.assign(context.unmarshal('<r/>'), { kind: 'circle' });
  if (declared)
    expect(() => context.marshal(plain, { validate: 'error' })).toThrow(/choose Circle/);
});

test('an element in a wildcard has them too, and a tree is not taken for an instance', async () => {
  const context = await expectEachWay(
    TYPES +
      choosing('name="shape" type="Shape"', ...BY_KIND) +
      root(sequence('<xs:any maxOccurs="9"/>')),
    { kept: [`<r>${CIRCLE}${SQUARE}</r>`], refused: [['<r><shape kind="square"/></r>', /side/]] },
  );
  const value = context.unmarshal(`<r>${CIRCLE}</r>`);
  expect(value.any[0].radius).toBe(1);
  value.any[0] = parseTree(SQUARE);
  expect(context.marshal(value, { ...BARE, validate: 'error' })).toBe(`<r>${SQUARE}</r>`);
});

test('an element with no class of its own is typed as the classes that it can have', async () => {
  const measure = anonymous(
    `<xs:simpleContent><xs:extension base="xs:int">${KIND}</xs:extension></xs:simpleContent>`,
  );
  const schema =
    TYPES +
    root(
      sequence(
        choosing('name="a"', alternative('@kind', 'Circle'), alternative('', 'Shape')) +
          choosing(
            'name="b" type="xs:int"',
            alternative('@kind', measure),
            alternative('', 'xs:error'),
          ),
      ),
    );
  const xml = '<r><a kind="c"><radius>1</radius></a><b kind="m">2</b></r>';
  const context = await expectEachWay(schema, { kept: [xml], refused: [] });
  expect(context.unmarshal(xml).b).toEqual({ kind: 'm', value: 2 });
  const use = `import { R } from './index.js'; export const n: number = new R().b.value, k: string | undefined = new R().a.kind;`;
  const files = { ...Object.fromEntries(await filesOf(schema)), 'use.ts': use };
  const at = folderWith(files, join(ROOT, 'out'));
  expect(typeCheck(Object.keys(files).map((name) => at(name)))).toEqual([]);
});

test("validate: 'ignore' still remembers no keys", async () => {
  const unique =
    '<xs:unique name="u"><xs:selector xpath="*"/><xs:field xpath="@kind"/></xs:unique>';
  const schema = SHAPES.replace(/<\/xs:element>$/, `${unique}$&`);
  const context = await load(schema, '', {}, { limits: { maxKeyMemory: 1000 } });
  const value = context.unmarshal(`<r>${SQUARE}</r>`);
  for (let i = 0; i < 5000; i++) value.shape.push({ kind: `k${i}` });
  expect(() => context.marshal(value)).toThrow(/maxKeyMemory/);
  expect(context.marshal(value, { validate: 'ignore' })).toContain(`>${SQUARE}<shape kind="k0"/>`);
});

describe('inheritable attributes', () => {
  const attribute = (more) => `<xs:attribute name="unit" ${more}/>`;
  const size = choosing(
    'name="size" type="xs:decimal" minOccurs="0"',
    alternative("@unit = 'px'", 'xs:integer'),
  );
  const schema = (outer, inner) =>
    root(
      sequence(
        `<xs:element name="in">${anonymous(sequence(size) + attribute(inner))}</xs:element>${size}`,
      ) + attribute(outer),
    );
  const ON = 'inheritable="true"';
  const FRACTION = /"1.5" is not a valid xs.integer/;

  test('reach the elements inside, the nearest first, and no others', () =>
    expectEachWay(schema(ON, ON), {
      kept: [
        '<r unit="px"><in unit="em"><size>1.5</size></in></r>',
        '<r><in unit="px"/><size>1.5</size></r>',
      ],
      refused: [
        ['<r unit="px"><in><size>1.5</size></in></r>', FRACTION],
        ['<r unit="px"><in unit="em"/><size>1.5</size></r>', FRACTION],
      ],
    }));

  test('count with their defaults, and pass through one that is not inheritable', () =>
    expectEachWay(schema(`${ON} default="px"`, ''), {
      kept: ['<r unit="em"><in unit="px"><size>1.5</size></in></r>'],
      refused: [['<r><in unit="em"><size>1.5</size></in></r>', FRACTION]],
    }));
});

test('a test that is an error does not hold, and verdicts stay right past the many that are kept', async () => {
  const context = await load(
    TYPES +
      root(
        sequence(
          choosing(
            'name="shape" type="Shape" maxOccurs="unbounded"',
            alternative('xs:int(@kind) mod 2 eq 0', 'Circle'),
          ),
        ),
      ),
  );
  const shapes = Array.from({ length: 600 }, (_, i) =>
    i % 2 ? `<shape kind="${i % 301 ? i : 'x'}"/>` : CIRCLE.replace('circle', String(i)),
  );
  const { shape } = context.unmarshal(`<r>${shapes.join('')}</r>`);
  expect(shape.map(({ radius }) => radius)).toEqual(shapes.map((_, i) => (i % 2 ? undefined : 1)));
});

test.each([
  [[alternative('', 'xs:int'), alternative('@a', 'xs:int')], /Only the last alternative/],
  [['<xs:alternative test="@a"/>'], /needs a type/],
  [[alternative('$value', 'xs:int')], /no variable \$value/],
])('a wrong alternative is refused: %s', async (alternatives, says) =>
  expect((await rejected(load(choosing('name="r"', ...alternatives)))).message).toMatch(says),
);
