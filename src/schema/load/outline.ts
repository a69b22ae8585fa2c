// Reads a schema that is known to be sound, and parses each top-level definition only when it is used.
import { unmarshal } from '../../api/functions.js';
import { isAnnotated } from '../../model/declarations.js';
import { deferrals } from '../../plan/deferral.js';
import { deferFamily } from '../generated/deferred.js';
import { cut, type CutSchema, type Piece } from './cut.js';
import * as syntax from './syntax.js';

const CLASSES = {
  element: syntax.Element,
  attribute: syntax.Attribute,
  complexType: syntax.ComplexType,
  simpleType: syntax.SimpleType,
  group: syntax.Group,
  attributeGroup: syntax.Attributes,
};

type Kind = keyof typeof CLASSES;

function parse(xml: string): syntax.Schema {
  // Most schemas use only half of the syntax.
  if (!deferrals.has(syntax.Schema))
    for (const type of Object.values(syntax))
      if (isAnnotated(type)) deferrals.set(type, deferFamily);
  return unmarshal(syntax.Schema, xml);
}

/** All that a grammar asks of a definition that nothing has referred to. */
const OUTLINE: readonly PropertyKey[] = ['name', 'substitutionGroup'];

/** Fills in the outline of a definition as soon as anything else is asked of it. */
class Unparsed implements ProxyHandler<syntax.Named> {
  constructor(
    private readonly schema: CutSchema,
    private piece: Piece | undefined,
  ) {}

  get(outline: syntax.Named, key: string | symbol): unknown {
    return Reflect.get(OUTLINE.includes(key) ? outline : this.filled(outline), key);
  }

  has(outline: syntax.Named, key: string | symbol): boolean {
    return key in this.filled(outline);
  }

  ownKeys(outline: syntax.Named): (string | symbol)[] {
    return Reflect.ownKeys(this.filled(outline));
  }

  getOwnPropertyDescriptor(
    outline: syntax.Named,
    key: string | symbol,
  ): PropertyDescriptor | undefined {
    return Reflect.getOwnPropertyDescriptor(this.filled(outline), key);
  }

  private filled(outline: syntax.Named): syntax.Named {
    const { schema, piece } = this;
    if (!piece) return outline;
    const [parsed] = parse(schema.open + piece.xml + schema.close)[piece.kind as Kind];
    this.piece = undefined;
    return Object.assign(outline, parsed);
  }
}

function bareOutline({ kind, name }: Piece): syntax.Named {
  const outline = Object.create(CLASSES[kind as Kind].prototype) as syntax.Element;
  outline.name = name;
  if (kind === 'element') outline.substitutionGroup = [];
  return outline;
}

function isMember({ kind, startTag }: Piece): boolean {
  return kind === 'element' && startTag.includes(' substitutionGroup=');
}

/** The syntax of a schema, whose definitions fill themselves in. It has no positions. */
export function outlineOf(xml: string): syntax.Schema {
  const parts = cut(xml, Object.keys(CLASSES));
  if (!parts) return parse(xml);
  const { open, rest, close, pieces } = parts;
  // A head must know all the members of its substitution group, so their start tags are parsed now.
  const tags = pieces.filter(isMember).map(({ startTag }) => startTag.replace(/\/?>$/, '/>'));
  const schema = parse(open + tags.join('') + rest + close);
  const members = schema.element.splice(0, tags.length).reverse();
  for (const piece of pieces) {
    const member = isMember(piece) ? members.pop() : undefined;
    const definition =
      member && piece.xml === piece.startTag
        ? member
        : new Proxy(member ?? bareOutline(piece), new Unparsed(parts, piece));
    (schema[piece.kind as Kind] as syntax.Named[]).push(definition);
  }
  return schema;
}
