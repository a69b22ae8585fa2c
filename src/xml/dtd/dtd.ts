import { quote, shorten, type XmlErrorCode } from '../errors.js';
import type { XmlDoctypeEvent } from '../events.js';
import { skipContentSpec } from './content-spec.js';
import { MAX_ENTITY_NESTING, NODE_COST, type Entities, type EntityHost } from './entities.js';
import { Scanner } from './scanner.js';

/** What the ATTLIST declarations say of one element. */
export interface AttributeRules {
  /** Whether each declared attribute has a type other than CDATA, which collapses its spaces. */
  readonly tokenized: Map<string, boolean>;
  readonly defaults: Map<string, string>;
}

/** The rules of each element, by its name as it is written. */
export interface AttributeTable {
  get(element: string): AttributeRules | undefined;
}

/** The files that the user has supplied. */
export interface DtdFiles {
  /** The declarations in the file that an external parameter entity names, if it is one of them. */
  declarationsOf(systemId: string, host: EntityHost): string | undefined;
}

const TOKEN_TYPES = ['ID', 'IDREF', 'IDREFS', 'ENTITY', 'ENTITIES', 'NMTOKEN', 'NMTOKENS'];

/** Reads a DOCTYPE: checks its internal subset, and keeps the entities and attribute defaults. */
export class Dtd {
  readonly attributes = new Map<string, AttributeRules>();
  /** The text of each parameter entity, or `undefined` for one that is not read. */
  readonly parameters = new Map<string, string | undefined>();
  private readonly expanding = new Set<string>();
  private readonly outermost: Scanner;
  protected scanner: Scanner;
  /**
   * Set after a parameter entity that was not read. It may have declared the same names, so by
   * section 5.1 of XML 1.0 later declarations do not count, unless the document is standalone.
   */
  private suspended = false;

  /** `text` is what stands between `<!DOCTYPE` and `>`. */
  constructor(
    text: string,
    readonly entities: Entities,
    private readonly host: EntityHost,
    private readonly standalone?: boolean,
    private readonly supplied?: DtdFiles,
  ) {
    this.scanner = this.outermost = new Scanner(text, host.fail);
  }

  /** The text that has been read, from which a fault's line follows. */
  get consumed(): string {
    return this.outermost.text.slice(0, this.outermost.at);
  }

  read(): XmlDoctypeEvent {
    const { scanner } = this;
    scanner.expectSpace();
    const event: XmlDoctypeEvent = { type: 'doctype', name: scanner.qualifiedName() };
    if (scanner.skipSpace() && !scanner.done && !scanner.sees('[')) {
      Object.assign(event, this.externalId(false));
      this.entities.incomplete = true;
      scanner.skipSpace();
    }
    if (scanner.skip('[')) {
      const start = scanner.at;
      this.declarations();
      event.internalSubset = scanner.text.slice(start, scanner.at);
      scanner.expect(']');
      scanner.skipSpace();
    }
    if (!scanner.done) scanner.expected('">"');
    return event;
  }

  private declarations(): void {
    const { scanner } = this;
    for (scanner.skipSpace(); !scanner.done && !scanner.sees(']'); scanner.skipSpace()) {
      if (scanner.skip('%')) this.parameterReference();
      else if (scanner.skip('<!--')) this.comment();
      else if (scanner.skip('<?')) this.instruction();
      else this.declaration();
    }
  }

  protected declaration(): void {
    const { scanner } = this;
    const kind = ['ELEMENT', 'ATTLIST', 'ENTITY', 'NOTATION'].find((k) => scanner.skip(`<!${k}`));
    if (!kind) scanner.expected('a markup declaration');
    scanner.expectSpace();
    if (kind === 'ATTLIST') this.attributeList();
    else if (kind === 'ENTITY') this.entity();
    else if (kind === 'ELEMENT') {
      scanner.qualifiedName();
      scanner.expectSpace();
      skipContentSpec(scanner);
    } else {
      scanner.plainName();
      scanner.expectSpace();
      this.externalId(true);
    }
    scanner.skipSpace();
    scanner.expect('>');
  }

  private comment(): void {
    this.scanner.until('--');
    this.scanner.expect('>');
  }

  private instruction(): void {
    const { scanner } = this;
    if (scanner.plainName().toLowerCase() === 'xml') scanner.fail('the target xml is reserved');
    if (!scanner.sees('?>')) scanner.expectSpace();
    scanner.until('?>');
  }

  private parameterReference(): void {
    const outer = this.scanner;
    const name = outer.plainName();
    outer.expect(';');
    const text = this.parameters.get(name);
    const refuse = (code: XmlErrorCode, why: string): never =>
      this.host.fail(code, `The parameter entity %${shorten(name)}; ${why}`);
    if (!this.parameters.has(name) && !this.suspended) refuse('UNKNOWN_ENTITY', 'is not declared');
    if (text === undefined) {
      this.entities.incomplete = true;
      this.suspended = !this.standalone;
      return;
    }
    if (this.expanding.has(name)) refuse('BAD_DTD', 'refers to itself');
    if (this.expanding.size >= MAX_ENTITY_NESTING) this.host.tooDeep();
    this.host.charge(text.length + NODE_COST);
    this.expanding.add(name);
    this.scanner = new Scanner(text, this.host.fail);
    this.declarations();
    if (!this.scanner.done) this.scanner.expected('a markup declaration');
    this.scanner = outer;
    this.expanding.delete(name);
  }

  private entity(): void {
    const { scanner } = this;
    const parameter = scanner.skip('%');
    if (parameter) scanner.expectSpace();
    const name = scanner.plainName();
    this.host.checkName(name.length);
    scanner.expectSpace();
    let text: string | undefined;
    if (scanner.atQuote) {
      const literal = scanner.literal();
      if (literal.includes('%')) scanner.fail('an entity value cannot hold "%"; write &#37;');
      text = this.entities.replace(literal, (inner) => `&${inner};`);
    } else {
      const { systemId } = this.externalId(false);
      if (parameter) text = this.supplied?.declarationsOf(systemId!, this.host);
      if (scanner.skipSpace() && !parameter && scanner.skip('NDATA')) {
        scanner.expectSpace();
        scanner.plainName();
      }
    }
    if (this.suspended) return;
    if (!parameter) this.entities.declare(name, text);
    else if (!this.parameters.has(name)) this.parameters.set(name, text);
  }

  private externalId(publicSuffices: boolean): { publicId?: string; systemId?: string } {
    const { scanner } = this;
    const isPublic = scanner.skip('PUBLIC');
    if (!isPublic && !scanner.skip('SYSTEM')) scanner.expected('SYSTEM or PUBLIC');
    scanner.expectSpace();
    const first = scanner.literal();
    if (!isPublic) return { systemId: first };
    if (/[^-\w \r\n'()+,./:=?;!*#@$%]/.test(first)) {
      scanner.fail(`${quote(first)} is not a legal public identifier`);
    }
    const spaced = scanner.skipSpace();
    if (publicSuffices && !scanner.atQuote) return { publicId: first };
    if (!spaced) scanner.expected('a space and a system identifier');
    return { publicId: first, systemId: scanner.literal() };
  }

  private attributeList(): void {
    const { scanner } = this;
    const element = scanner.qualifiedName();
    this.host.checkName(element.length);
    const rules = this.attributes.get(element) ?? { tokenized: new Map(), defaults: new Map() };
    this.attributes.set(element, rules);
    while (scanner.skipSpace() && !scanner.sees('>')) {
      const name = scanner.qualifiedName();
      this.host.checkName(name.length);
      scanner.expectSpace();
      const tokenized = this.attributeType();
      scanner.expectSpace();
      const value = this.attributeDefault();
      if (this.suspended || rules.tokenized.has(name)) continue;
      rules.tokenized.set(name, tokenized);
      if (value !== undefined) rules.defaults.set(name, value);
    }
  }

  /** Tells whether the type is one of tokens. */
  private attributeType(): boolean {
    const { scanner } = this;
    const type = scanner.sees('(') ? undefined : scanner.token();
    if (type === 'CDATA') return false;
    if (type === 'NOTATION') scanner.expectSpace();
    else if (type !== undefined) {
      return TOKEN_TYPES.includes(type) || scanner.fail(`${quote(type)} is no attribute type`);
    }
    scanner.expect('(');
    do {
      scanner.skipSpace();
      if (type) scanner.plainName();
      else scanner.token();
      scanner.skipSpace();
    } while (scanner.skip('|'));
    scanner.expect(')');
    return true;
  }

  private attributeDefault(): string | undefined {
    const { scanner } = this;
    if (scanner.skip('#REQUIRED') || scanner.skip('#IMPLIED')) return undefined;
    if (scanner.skip('#FIXED')) scanner.expectSpace();
    const literal = scanner.literal();
    // Its entities may be among those that were not read.
    return this.suspended ? undefined : this.entities.attributeValue(literal, true);
  }
}
