import type { Facets, Pattern } from '../../values/facet-types.js';
import { unrestricted } from '../../values/facets.js';
import type { SimpleType } from '../../values/simple-type.js';
import type { QName } from '../../xml/names.js';
import { builtin, xsd, type Documents, type XsdNode } from './documents.js';

/** Writes the definitions of simple types. A facet that XML Schema cannot say is left out, so the type takes more. */
export class SimpleTypes {
  private readonly named = new Map<SimpleType, QName>();

  constructor(private readonly documents: Documents) {}

  nameOf(type: SimpleType, home: string, hint: string): QName {
    const { derivation } = type.definition;
    if (derivation.kind === 'mapped') return this.nameOf(derivation.schema, home, hint);
    // Our ids and references may be any token, which xs:ID would refuse.
    if (derivation.kind === 'builtin')
      return builtin(type.name === 'reference' ? 'token' : derivation.xsd);
    if (!this.named.has(type))
      this.named.set(type, this.define(home, hint, this.contentOf(type, home, hint)));
    return this.named.get(type)!;
  }

  /** A type that also takes the empty text, which an element has when its field has no value. */
  orEmpty(type: SimpleType, home: string, hint: string): QName {
    const name = this.nameOf(type, home, hint);
    const empty = xsd('restriction', { base: builtin('string') }, xsd('length', { value: '0' }));
    return this.define(
      home,
      `${hint}OrEmpty`,
      xsd('union', { memberTypes: name }, xsd('simpleType', {}, empty)),
    );
  }

  private define(home: string, hint: string, content: XsdNode): QName {
    const name = this.documents.reserve(home, hint);
    this.documents.add(home, xsd('simpleType', { name: name.local }, content));
    return name;
  }

  private contentOf(type: SimpleType, home: string, hint: string): XsdNode {
    const { derivation } = type.definition;
    const inner = (other: SimpleType): XsdNode => {
      const { kind } = other.definition.derivation;
      return xsd(
        'simpleType',
        {},
        kind === 'builtin' || kind === 'mapped'
          ? xsd('restriction', { base: this.nameOf(other, home, hint) })
          : this.contentOf(other, home, hint),
      );
    };
    if (derivation.kind === 'list')
      return xsd('list', { itemType: this.nameOf(derivation.item, home, `${hint}Item`) });
    if (derivation.kind === 'union') return xsd('union', {}, ...derivation.members.map(inner));
    const { base, facets } = derivation as Extract<typeof derivation, { kind: 'restriction' }>;
    return xsd(
      'restriction',
      { base: this.nameOf(base, home, `${hint}Base`) },
      ...facetsOf(unrestricted(base), facets),
    );
  }
}

function facetsOf(type: SimpleType, facets: Facets): XsdNode[] {
  const { derivation, js, scoped } = type.definition;
  const base = derivation.kind === 'builtin' ? derivation.xsd : '';
  // A converter's values are not what a schema sees in its text.
  if (scoped || /^(number|date|boolean|epoch time|RFC 822 date)$/.test(type.name)) return [];
  return Object.entries(facets).flatMap(([name, value]: [string, unknown]) => {
    const facet = (text: string): XsdNode => xsd(name, { value: text });
    if (value === undefined) return [];
    if (name === 'enumeration') return (value as unknown[]).map((each) => facet(type.format(each)));
    if (name === 'pattern')
      return 'flags' in (value as object) ? [] : [facet((value as Pattern).source)];
    if (/clusive$/.test(name)) return [facet(type.format(value))];
    const applies =
      name === 'whiteSpace'
        ? js === 'string' && type.acceptsEmpty
        : !/Digits$/.test(name) || !/double|float/.test(base);
    return applies ? [facet(`${value as number | string}`)] : [];
  });
}
