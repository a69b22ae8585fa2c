// The schemas that generated code carries, with each top-level definition parsed when it is first used.
import { unmarshal } from '../../api/functions.js';
import { modelOf } from '../../model/describe-class.js';
import type { Class } from '../../model/types.js';
import { XmlModelError } from '../../xml/errors.js';
import { Grammar } from '../grammar/grammar.js';
import { KINDS } from '../grammar/table.js';
import type { SchemaDocument } from '../load/document.js';
import { Definitions, Schema, type Named } from '../load/syntax.js';
import { cut, type CutSchema, type Piece } from './cut.js';

/** The newest format that this version reads. A change that older versions would misread takes the next number. */
export const FORMAT = 1;

/** The schemas that classes were generated from, as generated code carries them. */
export interface EmbeddedSchemas {
  /** The version of this format. Default 1. */
  readonly format?: number;
  /** XML Schema documents, in which each `schemaLocation` is an index into this list. */
  readonly documents: readonly string[];
  /** The indexes of those that nothing need link to. */
  readonly entries: readonly number[];
  /** The version of XML Schema, if it is not 1.0. */
  readonly xsdVersion?: string;
}

type Kind = (typeof KINDS)[number];

/** All that a grammar asks of a definition that nothing has referred to. */
const OUTLINE: readonly PropertyKey[] = ['name', 'substitutionGroup'];

/** Fills in the outline of a definition as soon as anything else is asked of it. */
class Unparsed implements ProxyHandler<Named> {
  constructor(
    private readonly schema: CutSchema,
    private piece: Piece | undefined,
  ) {}

  get(outline: Named, key: string | symbol): unknown {
    return Reflect.get(OUTLINE.includes(key) ? outline : this.filled(outline), key);
  }

  has(outline: Named, key: string | symbol): boolean {
    return key in this.filled(outline);
  }

  ownKeys(outline: Named): (string | symbol)[] {
    return Reflect.ownKeys(this.filled(outline));
  }

  getOwnPropertyDescriptor(outline: Named, key: string | symbol): PropertyDescriptor | undefined {
    return Reflect.getOwnPropertyDescriptor(this.filled(outline), key);
  }

  private filled(outline: Named): Named {
    const { schema, piece } = this;
    if (!piece) return outline;
    const [parsed] = unmarshal(Schema, schema.open + piece.xml + schema.close)[piece.kind as Kind];
    this.piece = undefined;
    return Object.assign(outline, parsed);
  }
}

let prototypes: Map<string, object> | undefined;

function outlineOf({ kind, name }: Piece): Named {
  prototypes ??= new Map(
    modelOf(Definitions).fields.map(({ key, nodes }) => [
      key,
      (nodes[0]?.type as Class | undefined)?.prototype as object,
    ]),
  );
  const outline = Object.create(prototypes.get(kind)!) as Named & { substitutionGroup?: never[] };
  outline.name = name;
  if (kind === 'element') outline.substitutionGroup = [];
  return outline;
}

const isMember = ({ kind, startTag }: Piece): boolean =>
  kind === 'element' && startTag.includes(' substitutionGroup=');

function schemaOf(xml: string): Schema {
  const parts = cut(xml, KINDS);
  if (!parts) return unmarshal(Schema, xml);
  const { open, rest, close, pieces } = parts;
  // A head must know all the members of its substitution group, so their start tags are parsed now.
  const tags = pieces.filter(isMember).map(({ startTag }) => startTag.replace(/\/?>$/, '/>'));
  const schema = unmarshal(Schema, open + tags.join('') + rest + close);
  const members = schema.element.splice(0, tags.length).reverse();
  for (const piece of pieces) {
    const outline = isMember(piece) ? members.pop()! : outlineOf(piece);
    (schema[piece.kind as Kind] as Named[]).push(new Proxy(outline, new Unparsed(parts, piece)));
  }
  return schema;
}

export function checkFormat({ format = 1 }: EmbeddedSchemas): void {
  if (format <= FORMAT) return;
  const reason = `These classes carry their schemas in format ${format}, and this version of xmlbind reads up to format ${FORMAT}`;
  throw new XmlModelError('INVALID_SCHEMA', `${reason}. Update xmlbind, or generate them again`);
}

export function grammarOf({ documents, entries, xsdVersion }: EmbeddedSchemas): Grammar {
  const read = documents.map((xml, i): SchemaDocument => {
    return {
      location: `embedded schema ${i}`,
      schema: schemaOf(xml),
      events: [],
      links: new Map(),
    };
  });
  for (const { schema, links } of read) {
    for (const { value: link } of schema.links) {
      if (link.schemaLocation !== undefined) links.set(link, read[Number(link.schemaLocation)]!);
    }
  }
  return new Grammar(
    entries.map((i) => read[i]!),
    xsdVersion === '1.1' ? '1.1' : '1.0',
  );
}
