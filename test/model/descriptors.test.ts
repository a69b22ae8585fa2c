// Decorators as the proposal of 2018 has them, with one descriptor for an argument.
import { compileFunction } from 'node:vm';
import { buildExternalHelpers, transformSync as babel } from '@babel/core';
import { transformSync as swc } from '@swc/core';
import * as lib from 'xmlbind';
import { thrown, write } from '../support/helpers';

const COMPILERS = {
  Babel: (code) =>
    babel(code, {
      configFile: false,
      plugins: [
        ['@babel/plugin-proposal-decorators', { version: '2018-09', decoratorsBeforeExport: true }],
        '@babel/plugin-transform-class-properties',
      ],
    }).code,
  SWC: (code) =>
    swc(code, {
      swcrc: false,
      module: { type: 'commonjs' },
      jsc: {
        target: 'es2022',
        externalHelpers: true,
        parser: { syntax: 'ecmascript', decorators: true },
        transform: { legacyDecorator: false },
      },
    }).code,
};

// The copy of this helper that SWC can inline is broken. Next.js imports it, as a port of Babel's.
const helpers = compileFunction(
  `${buildExternalHelpers(['decorate', 'toArray', 'toPropertyKey', 'toPrimitive', 'arrayWithHoles', 'iterableToArray', 'unsupportedIterableToArray', 'arrayLikeToArray', 'nonIterableRest', 'getPrototypeOf'], 'var')}; return babelHelpers;`,
)();
const load = (path) => ({
  _: helpers[path.split('/_/_')[1].replace(/_(.)/g, (_, c) => c.toUpperCase())],
});
const scope = { ...lib, require: load, exports: {} };

describe.each(Object.entries(COMPILERS))('%s', (_, compile) => {
  function run(code) {
    const compiled = compile(code);
    expect(compiled).toMatch(/kind: "(field|method|get)"|d: \[\]/);
    return compileFunction(`${compiled}\nreturn Top;`, Object.keys(scope))(...Object.values(scope));
  }

  test('binds fields, bases and subtypes in the order written', () => {
    const Top = run(`
      @XmlType('Part', { subtypes: () => [Bolt] }) class Part { @XmlAttribute() code; }
      @XmlType('Bolt') class Bolt extends Part { @XmlElement({ type: xs.int }) size = 1; }
      @XmlRoot() @XmlType('Box') class Top {
        @XmlElement() first;
        @XmlElement() label;
        @XmlElement('part', { type: () => [Part] }) parts = [];
      }`);
    const xml =
      '<Top><first>a</first><label>b</label><part code="01"/><part xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="Bolt"><size>8</size></part></Top>';
    const top = lib.unmarshal(Top, xml);
    expect(top).toEqual({ first: 'a', label: 'b', parts: [{ code: '01' }, { size: 8 }] });
    expect(write(top).replace(/ xmlns:xsi="[^"]*"/, '')).toBe(
      xml.replace(/ xmlns:xsi="[^"]*"/, ''),
    );
  });

  test('binds an accessor', () => {
    const Top = run(`@XmlRoot('top') class Top { @XmlAttribute() get size() { return '2'; } }`);
    expect(write(new Top())).toBe('<top size="2"/>');
  });

  test.each([
    ['class Top { @XmlElement() static a; }', 'only instance fields'],
    ['class Top { @XmlElement() a() {} }', 'only instance fields'],
    ['class Top { @XmlElement a; }', 'Write @XmlElement() with parentheses'],
    ['@XmlRoot class Top {}', 'Write @XmlRoot() with parentheses'],
  ])('refuses %s', (code, message) => {
    expect(thrown(() => run(code)).message).toContain(message);
  });
});
