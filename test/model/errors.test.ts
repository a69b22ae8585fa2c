import {
  marshal,
  unmarshal,
  XmlAttribute,
  XmlChoice,
  XmlElement,
  XmlGroup,
  XmlIdRef,
  XmlModelError,
  XmlRoot,
  XmlText,
  XmlType,
  xs,
} from 'xmlbind';
import { thrown, write } from '../support/helpers';

class Plain {}
class Inner {
  @XmlAttribute() k?: string;
}

test.each([
  [XmlElement('a'), /Wrong\.a binds the element a too\. Rename/],
  [XmlElement('x', { wrapper: 'a' }), /Wrong\.a binds the element a too/],
  [XmlElement('not legal'), /not a legal XML name/],
  [XmlElement('a/b'), /wrapper/],
  [XmlElement('p:b'), /prefix.*namespace: '…'/],
  [XmlAttribute({ prefix: 'p' }), /empty namespace/],
  [XmlAttribute('xmlns'), /not an attribute/],
  [XmlElement({ requierd: true }), /"requierd" is not an option/],
  [XmlElement({ type: undefined }), /type: \(\) => Class/],
  [XmlElement({ type: ['x', 'y'] }), /xs\.enumeration/],
  [XmlElement({ type: () => Plain }), /Plain has no XML decorators/],
  [XmlAttribute({ type: () => Inner }), /Use @XmlElement/],
  [XmlElement({ type: xs.int, default: '1' }), /default/],
  [XmlElement({ maxOccurs: 2 }), /unless its type is a list/],
  [XmlElement({ type: () => [Inner], key: 'id' }), /'@id'/],
  [XmlChoice({ x: String, y: xs.date }), /tagged: true/],
  [XmlGroup({ type: () => [Inner] }), /repeats/],
  [XmlIdRef({ type: () => Inner }), /@XmlId/],
])('a wrong field is named, with the fix, at every use (%#)', (decorator, message) => {
  class Wrong {
    @XmlElement() a?: string;
    @decorator b;
  }
  @XmlRoot('r')
  class Root {
    @XmlElement({ type: () => Wrong }) wrong?: Wrong;
  }
  for (const use of [() => unmarshal(Root, '<r/>'), () => marshal(new Root())]) {
    const error = thrown(use);
    expect(error).toBeInstanceOf(XmlModelError);
    expect(error.message).toMatch(/^Wrong\.b: /);
    expect(error.message).toMatch(message);
  }
});

test('a wrong class is named too', () => {
  @XmlRoot('r')
  @XmlType({ subtypes: () => [Inner] })
  class Base {}
  @XmlRoot('r')
  class Texts {
    @XmlText() a?: string;
    @XmlText() b?: string;
  }
  expect(thrown(() => unmarshal(Base, '<r/>')).message).toMatch(
    /Inner, which does not extend Base/,
  );
  expect(thrown(() => unmarshal(Texts, '<r/>')).message).toMatch(
    /Texts\.b: Texts\.a binds the text/,
  );
  expect(thrown(() => unmarshal(Plain, '<r/>')).message).toMatch(/Plain: it has no XML decorators/);
  expect(thrown(() => unmarshal('<r/>', Base)).message).toMatch(/expected a class/);
});

test('a field with no type that starts as no string is caught where no compiler checked it', () => {
  @XmlRoot('r')
  class Root {
    @XmlElement() count = 0;
  }
  expect(thrown(() => unmarshal(Root, '<r><count>1</count></r>')).message).toMatch(
    /Root\.count.*type: Number/,
  );
});

test('private fields and accessors are bound, in the order they are written', () => {
  @XmlRoot()
  class Secret {
    @XmlElement() #first = '';
    @XmlElement() accessor second = '';
    @XmlElement() third = '';
    @XmlElement({ type: Number }) accessor #fourth = 0;
    @XmlAttribute() __proto__?: string;
    get sum() {
      return this.#first + this.#fourth;
    }
  }
  const xml =
    '<Secret __proto__="p"><first>1</first><second>2</second><third>3</third><fourth>4</fourth></Secret>';
  const secret = unmarshal(Secret, xml);
  expect([secret.sum, secret.second, Object.getPrototypeOf(secret)]).toEqual([
    '14',
    '2',
    Secret.prototype,
  ]);
  expect(write(secret)).toBe(xml);
  expect(write({ first: 'x' }, { type: Secret })).toBe('<Secret><first>x</first></Secret>');
});

test('decorating a subclass leaves its base as it was', () => {
  @XmlRoot('r')
  class Base {
    @XmlElement() a = '1';
  }
  class Derived extends Base {
    @XmlElement() b = '2';
  }
  expect([write(new Derived()), write(new Base())]).toEqual([
    '<r><a>1</a><b>2</b></r>',
    '<r><a>1</a></r>',
  ]);
});
