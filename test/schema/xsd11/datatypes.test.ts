import { xs } from 'xmlbind';
import { generateClasses, xs11 } from 'xmlbind/schema';
import { folderWith } from '../../support/files';
import { rejected } from '../../support/helpers';
import { importGenerated, load, root, xsd } from '../../support/xsd';
import { expectEachWay } from './ways';

const V11 = { xsdVersion: '1.1' };
const attribute = (type) => root(`<xs:attribute name="a" type="${type}"/>`);
const a = (text) => `<r a="${text}"/>`;
const restriction = (base, facets, name = 'T') =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
const zone = (value) => `<xs:explicitTimezone value="${value}"/>`;

test.each([
  ['dateTimeStamp', ['2024-01-02T03:04:05Z'], '2024-01-02T03:04:05', /needs a time zone/],
  ['dayTimeDuration', ['P1DT5M', '-PT0.5S'], 'P1M', /no years or months/],
  ['yearMonthDuration', ['P1Y6M'], 'P1YT1M', /only years and months/],
  ['error', [], '', /xs:error, which has no values/],
])('xs:%s needs no option', (type, good, bad, says) =>
  expectEachWay(attribute(`xs:${type}`), {
    kept: ['<r/>', ...good.map(a)],
    refused: [[a(bad), says]],
  }),
);

test('the new durations have bounds, and are equal by value', () =>
  expectEachWay(
    restriction('xs:dayTimeDuration', '<xs:maxInclusive value="P1D"/>') +
      restriction('xs:yearMonthDuration', '<xs:enumeration value="P1Y"/>', 'U') +
      root('<xs:attribute name="a" type="T"/><xs:attribute name="b" type="U"/>'),
    {
      kept: ['<r a="PT24H" b="P12M"/>'],
      refused: [
        [a('PT25H'), /at most/],
        ['<r b="P13M"/>', /not allowed/],
      ],
    },
  ));

test('xsi:type can name an atomic type for xs:anyAtomicType, but no list', async () => {
  const context = await load(
    root('<xs:sequence><xs:element name="a" type="xs:anyAtomicType"/></xs:sequence>'),
  );
  const typed = (type) =>
    `<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"><a xsi:type="xs:${type}">1</a></r>`;
  expect(context.unmarshal(typed('int'))).toEqual({ a: '1' });
  expect(() => context.unmarshal(typed('NMTOKENS'))).toThrow(/does not derive from anyAtomicType/);
});

test.each([
  ['double', '+INF', 'INF'],
  ['float', '+INF', 'INF'],
  ['date', '0000-02-29', '0000-02-29'],
  ['dateTime', '0000-01-01T00:00:00', '0000-01-01T00:00:00'],
  ['gYear', '0000', '0000'],
  ['gYearMonth', '0000-01', '0000-01'],
])('xs:%s takes %s only in 1.1', async (type, text, written) => {
  const schema = attribute(`xs:${type}`);
  await expectEachWay(schema, { kept: [[a(text), a(written)]], refused: [] }, V11);
  const older = await load(schema);
  expect(() => older.unmarshal(a(text))).toThrow(/not a valid/);
  expect(() => xs[type].parse(text)).toThrow(/not a valid/);
});

test.each(['PT1.S', 'PT.5S'])('%s is a duration only in 1.0', async (text) => {
  const schema = attribute('xs:duration');
  await expectEachWay(schema, { kept: [a('PT0.5S')], refused: [[a(text), /both sides/]] }, V11);
  expect((await load(schema)).unmarshal(a(text)).a).toBe(text);
});

describe('explicitTimezone', () => {
  test.each([
    ['date', '2024-01-02', '2024-01-02-05:00'],
    ['time', '10:00:00', '10:00:00Z'],
    ['gDay', '---05', '---05+01:00'],
  ])('on xs:%s', async (type, local, zoned) => {
    const schema = (value) => restriction(`xs:${type}`, zone(value)) + attribute('T');
    await expectEachWay(schema('required'), {
      kept: [a(zoned)],
      refused: [[a(local), /needs a time zone/]],
    });
    await expectEachWay(schema('prohibited'), {
      kept: [a(local)],
      refused: [[a(zoned), /must have no time zone/]],
    });
    await expectEachWay(schema('optional'), { kept: [a(local), a(zoned)], refused: [] });
  });

  test('is checked on writing too', () => {
    const type = xs11.explicitTimezone(xs.date, 'required');
    expect(() => type.format('2024-01-02')).toThrow(/needs a time zone/);
  });

  test.each([
    ['xs:string', 'required', /applies only to dates and times/],
    ['xs:dateTimeStamp', 'optional', /is required in the base/],
    ['xs:date', 'sometimes', /A facet is wrong/],
  ])('is refused on %s as %s', async (base, value, says) =>
    expect((await rejected(load(restriction(base, zone(value))))).message).toMatch(says),
  );
});

test('a configuration maps the types of 1.1, and those derived from them', async () => {
  const main = folderWith({ 'main.xsd': xsd(attribute('xs:dateTimeStamp')) })('main.xsd');
  const config = { types: { 'xs:dateTime': 'Date' } } as const;
  const { context } = importGenerated(await generateClasses(main, { config }));
  expect(context.unmarshal(a('1970-01-01T00:00:01Z')).a).toEqual(new Date(1000));
});
