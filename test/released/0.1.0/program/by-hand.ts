// Uses the public API with classes that no schema made.
import {
  converters,
  events,
  handlers,
  marshal,
  parseSax,
  parseTree,
  pipeline,
  positionOf,
  splitRecords,
  stages,
  unmarshal,
  unmarshalStream,
  XmlAnyElement,
  XmlAttribute,
  XmlChoice,
  XmlContext,
  XmlElement,
  XmlEntries,
  XmlId,
  XmlIdRef,
  XmlReader,
  XmlRoot,
  XmlText,
  XmlType,
  XmlWriter,
  xs,
  type Converter,
  type MarshalOptions,
  type UnmarshalOptions,
  type XmlContextOptions,
  type XmlHooks,
  type XmlTree,
} from 'xmlbind';
import { xmlHandler } from 'xmlbind/http';
import { fromPlain, toPlain } from 'xmlbind/json';
import { generateSchema, xsdPattern } from 'xmlbind/schema';
import { faultOf, type Step } from './data.js';

const percent: Converter<number> = {
  parse: (text) => Number.parseFloat(text) / 100,
  format: (value) => `${value * 100}%`,
};

@XmlType('Keeper')
class Keeper {
  @XmlId() id!: string;
  @XmlText() name?: string;
}

@XmlType('Animal', { subtypes: () => [Bird] })
class Animal {
  @XmlAttribute({ type: xs.restrict(String, { pattern: xsdPattern('\\i\\c*') }), required: true })
  tag!: string;
  @XmlAttribute({ type: xs.int, default: 4 }) legs!: number;
  @XmlAttribute({ type: String, fixed: 'zoo' }) owner!: string;
  @XmlIdRef({ type: () => Keeper }) keeper?: Keeper;
}

@XmlType('Bird')
class Bird extends Animal {
  @XmlElement({ type: Boolean }) flies?: boolean;
}

@XmlRoot('zoo', { namespace: 'urn:example:zoo', schemaLocation: 'urn:example:zoo zoo.xsd' })
class Zoo implements XmlHooks {
  @XmlAttribute({ type: converters.date('dd.MM.yyyy') }) opened?: Date;
  @XmlAttribute({ type: percent }) full?: number;
  @XmlElement('keeper', { type: [Keeper] }) keepers: Keeper[] = [];
  @XmlElement('animal', { type: [Animal], wrapper: 'animals' }) animals: Animal[] = [];
  @XmlElement({ type: String, cdata: true }) motto?: string;
  @XmlChoice([{ open: xs.time, shut: xs.time }], { tagged: true })
  hours: { name: 'open' | 'shut'; value: string }[] = [];
  @XmlEntries({ type: xs.decimal, wrapper: 'prices' }) prices = new Map<string, string>();
  @XmlAnyElement({ namespace: '##other' }) rest: XmlTree[] = [];
  heads = 0;

  afterUnmarshal(): void {
    this.heads = this.animals.length;
  }
}

const ZOO = `<zoo xmlns="urn:example:zoo" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
     opened="01.04.1999" full="75%">
  <keeper id="k1">Day shift</keeper>
  <animals>
    <animal tag="otter" keeper="k1"/>
    <animal tag="emu" legs="2" xsi:type="Bird"><flies>0</flies></animal>
  </animals>
  <motto>Look &amp; learn</motto>
  <open>09:00:00</open><shut>17:00:00</shut>
  <prices><adult>12.50</adult><child>6.00</child></prices>
  <!-- The shop is run by others. -->
  <s:shop xmlns:s="urn:example:shop" floor="1"/>
</zoo>`;

export const byHand: Record<string, Step> = {
  'reads annotated classes'() {
    const options: UnmarshalOptions = { positions: true, unknown: 'error' };
    const zoo: Zoo = unmarshal(Zoo, new TextEncoder().encode(ZOO), options);
    const [otter, emu] = zoo.animals;
    const linked = otter.keeper === zoo.keepers[0];
    return [toPlain(zoo), zoo.heads, linked, emu instanceof Bird, positionOf(emu)?.line];
  },
  async 'writes them, with their own defaults'() {
    const options = { indent: 2, prefixes: { z: 'urn:example:zoo' } } satisfies MarshalOptions;
    return marshal(await unmarshalStream(Zoo, new Blob([ZOO])), options);
  },
  'takes them through JSON and a context'() {
    const defaults: XmlContextOptions = { declaration: false, limits: { maxDepth: 8 } };
    const context = new XmlContext([Zoo], defaults);
    const json = JSON.stringify(toPlain(context.unmarshal(ZOO)));
    return context.marshal(fromPlain(Zoo, JSON.parse(json)));
  },
  'preserves what it does not change'() {
    const zoo = unmarshal(Zoo, ZOO, { preserve: true });
    zoo.prices.set('child', '7.00');
    return marshal(zoo);
  },
  'tells faults apart': () => [
    faultOf(() => unmarshal(Zoo, ZOO.replace('</motto>', '</moto>'))),
    faultOf(() => unmarshal(Zoo, ZOO.replace('legs="2"', 'legs="two"'))),
    faultOf(() => unmarshal(Zoo, '<farm/>')),
    faultOf(() => unmarshal(Zoo, ZOO, { limits: { maxDepth: 2 } })),
  ],
  'describes them in a schema': () => [...generateSchema([Zoo]).keys()],
  'pulls events'() {
    const reader = new XmlReader(ZOO);
    reader.skipTo('animal');
    const legs: number = reader.attribute('legs', xs.int, 4);
    reader.skipTo('motto');
    return [legs, reader.elementText(), reader.depth];
  },
  'pushes events'() {
    const names: string[] = [];
    parseSax(ZOO, { startElement: (_namespace, local) => names.push(local) });
    return names;
  },
  'writes events and trees'() {
    const writer = new XmlWriter({ fragment: true }).startElement('all', { note: '"<&>"' });
    const renamed = stages.renameNamespaces({ 'urn:a': 'urn:b' });
    for (const event of pipeline(new XmlReader('<a xmlns="urn:a">1</a>'), renamed)) {
      writer.write(event);
    }
    return writer.write(events.comment('next')).tree(parseTree('<t u="v"/>')).endElement().end();
  },
  'runs handlers': () =>
    handlers<string | undefined>('zoo', (zoo) =>
      zoo
        .descendant('animal')
        .attributes('tag')
        .onClose((node) => node.emit(node.get('@tag'))),
    ).run(ZOO),
  async 'splits records'() {
    const kinds: string[] = [];
    for await (const { type } of splitRecords(ZOO, { path: 'zoo/animals/animal' }))
      kinds.push(type);
    return kinds;
  },
  async 'serves HTTP'() {
    const handler = xmlHandler(Zoo, (zoo) => Object.assign(new Zoo(), { motto: zoo.motto }));
    const headers = { 'content-type': 'application/xml' };
    const post = (body: string): Promise<Response> =>
      handler(new Request('http://localhost/', { method: 'POST', headers, body }));
    return [await (await post(ZOO)).text(), (await post('<zoo')).status];
  },
};
