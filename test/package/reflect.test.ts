// Our metadata functions on `Reflect`, beside the reflect-metadata package. `npm test` has built ours.
import { node } from '../support/run';

function printed(code) {
  const { stdout, stderr } = node(['-e', code]);
  expect(stderr).toBe('');
  return stdout.trim();
}

test('each function answers as that of reflect-metadata does', () => {
  const calls = `
    const fc = require('fast-check');
    class Base {}
    class Derived extends Base {}
    const targets = [Base, Derived, Base.prototype, Derived.prototype, Object.create(null)];
    const from = (...values) => fc.constantFrom(...values);
    const call = fc.tuple(
      from('metadata', 'defineMetadata', 'deleteMetadata', 'hasMetadata', 'hasOwnMetadata',
        'getMetadata', 'getOwnMetadata', 'getMetadataKeys', 'getOwnMetadataKeys'),
      from('a', 'b', 'c'), from(1, 2, undefined), from(...targets), from(undefined, 'p', '0', Symbol.iterator));
    const answers = fc.sample(call, { seed: 1, numRuns: 3000 }).map(([name, key, value, ...place]) =>
      name === 'metadata' ? Reflect.metadata(key, value)(...place)
      : name === 'defineMetadata' ? Reflect[name](key, value, ...place)
      : name.endsWith('Keys') ? Reflect[name](...place)
      : Reflect[name](key, ...place));
    console.log(JSON.stringify(answers));`;
  const expected = printed(`require('reflect-metadata'); ${calls}`);
  expect(expected).toContain('["b","a"');
  expect(printed(`require('xmlbind'); ${calls}`)).toBe(expected);
});

describe.each(['reflect-metadata', 'reflect-metadata/lite'])('with %s', (other) => {
  test.each([
    ['before', other, 'xmlbind'],
    ['after', 'xmlbind', other],
  ])('loaded %s us, nothing that was recorded is lost', (_, first, second) => {
    const code = `
      class Root {}
      require('${first}');
      Reflect.metadata('design:type', Number)(Root.prototype, 'n');
      require('${second}');
      Reflect.metadata('design:type', Boolean)(Root.prototype, 'b');
      const { unmarshal, XmlAttribute, XmlRoot } = require('xmlbind');
      for (const key of 'nb') XmlAttribute()(Root.prototype, key);
      XmlRoot('r')(Root);
      console.log(unmarshal(Root, '<r n="1" b="1"/>'), Reflect.getMetadata('design:type', new Root(), 'n'));`;
    expect(printed(code)).toBe('Root { n: 1, b: true } [Function: Number]');
  });
});
