import { Dtd, type AttributeRules, type AttributeTable } from '../xml/dtd/dtd.js';
import { Entities, type Entity, type EntityHost } from '../xml/dtd/entities.js';
import { Scanner } from '../xml/dtd/scanner.js';

/** The entities and attribute rules of a supplied DTD. It reads them as an internal subset does. */
export class Declarations extends Dtd {
  constructor(private readonly reader: EntityHost) {
    super('', new Entities(reader), reader);
  }

  add(declaration: string): void {
    this.scanner = new Scanner(declaration, this.reader.fail);
    this.declaration();
  }
}

/** The entities of one document, with those of a supplied DTD behind them. Only what is used is copied. */
export class LayeredEntities extends Map<string, Entity> {
  constructor(
    own: ReadonlyMap<string, Entity>,
    private readonly behind: ReadonlyMap<string, Entity>,
  ) {
    super(own);
  }

  override get(name: string): Entity | undefined {
    const supplied = this.has(name) ? undefined : this.behind.get(name);
    // What it expands to depends on the document, whose own entities come first.
    if (supplied) this.set(name, { text: supplied.text });
    return super.get(name);
  }
}

/** The rules of both tables. Of two for one attribute, the document's own counts. */
export function layeredRules(
  own: ReadonlyMap<string, AttributeRules>,
  behind: AttributeTable,
): AttributeTable {
  const merged = new Map<string, AttributeRules>();
  for (const [element, first] of own) {
    const second = behind.get(element);
    if (!second) continue;
    const added = [...second.defaults].filter(([name]) => !first.tokenized.has(name));
    merged.set(element, {
      tokenized: new Map([...second.tokenized, ...first.tokenized]),
      defaults: new Map([...first.defaults, ...added]),
    });
  }
  return { get: (element) => merged.get(element) ?? own.get(element) ?? behind.get(element) };
}
