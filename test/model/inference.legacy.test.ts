import { Type } from 'class-transformer';
import { unmarshal, XmlAttribute, XmlElement, XmlRoot } from 'xmlbind';
import { thrown } from '../support/helpers';

class Item {
  @XmlAttribute() n!: number;
}

test('types come from design:type and from @Type', () => {
  @XmlRoot('r')
  class Root {
    @XmlAttribute() on!: boolean;
    @XmlAttribute() big!: bigint;
    @XmlAttribute() private at!: Date;
    @XmlElement() one!: Item;
    @XmlElement('item') @Type(() => Item) items!: Item[];
    @Type(() => Number) @XmlElement('n') numbers: number[] = [];
  }
  expect(
    unmarshal(Root, '<r on="1" big="2" at="1970-01-01"><one n="3"/><item n="4"/><n>5</n></r>'),
  ).toEqual({
    on: true,
    big: 2n,
    at: new Date(0),
    one: { n: 3 },
    items: [{ n: 4 }],
    numbers: [5],
  });
});

test('what cannot be inferred shows the option to add', () => {
  @XmlRoot('r')
  class Union {
    @XmlElement() a!: string | number;
  }
  @XmlRoot('r')
  class List {
    @XmlElement() a!: string[];
  }
  class Bare {}
  XmlElement()(Bare.prototype, 'a');
  XmlRoot('r')(Bare);
  expect(thrown(() => unmarshal(Union, '<r/>')).message).toMatch(
    /Union\.a.*union.*\{ type: String \}/,
  );
  expect(thrown(() => unmarshal(List, '<r/>')).message).toMatch(/List\.a.*\{ type: \[String\] \}/);
  expect(thrown(() => unmarshal(Bare, '<r/>')).message).toMatch(/Bare\.a.*esbuild/);
});
