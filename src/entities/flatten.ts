// Outside a document, a DTD may use parameter entities inside declarations, conditional sections and
// other files. This resolves those, and leaves the plain declarations that an internal subset can have.

import { Entities, MAX_ENTITY_NESTING, NODE_COST, type EntityHost } from '../xml/dtd/entities.js';
import { Scanner } from '../xml/dtd/scanner.js';
import { quote, shorten, type XmlErrorCode } from '../xml/errors.js';
import { NAME_CHARS } from '../xml/names.js';
import { trim } from '../xml/strings.js';
import { faultIn, resolvePath, type DtdFile } from './files.js';

/** An internal parameter entity, or the path of an external one. */
type Parameter = string | { readonly path: string; readonly publicId?: string };

export interface Surroundings {
  /** The file at a path, if it was supplied. */
  load(path: string, publicId: string | undefined): DtdFile | undefined;
  /** Takes each ENTITY declaration of a general entity, and each ATTLIST declaration. */
  take(declaration: string): void;
  charge(characters: number): void;
}

const REFERENCE = /* @__PURE__ */ new RegExp(`%([${NAME_CHARS}:]+);`, 'gu');
const LITERAL_OR_REFERENCE = /* @__PURE__ */ new RegExp(
  `"[^"]*"|'[^']*'|%([${NAME_CHARS}:]+);`,
  'gu',
);
const QUOTE_OR_END = /["'>]/g;
const SECTION_MARK = /<!\[|\]\]>/g;

/** Reads one DTD. It is also the host of whatever checks the declarations, since it knows their place. */
export class Flattener implements EntityHost {
  private readonly expanding = new Set<string>();
  private readonly references = new Entities(this);
  private file!: DtdFile;
  /** Where the current declaration or reference starts in `file`. */
  private index = 0;

  /** The first declaration of a name counts, so what `parameters` has already overrides the DTD. */
  constructor(
    readonly parameters: Map<string, Parameter>,
    private readonly around: Surroundings,
  ) {}

  read(file: DtdFile): void {
    const outer = [this.file, this.index] as const;
    const scanner = new Scanner(file.text, this.fail);
    scanner.at = file.start;
    this.file = file;
    this.declarations(scanner, true);
    [this.file, this.index] = outer;
  }

  readonly fail = (code: XmlErrorCode, reason: string): never => {
    throw faultIn(this.file, this.index, code, reason);
  };

  mend(code: XmlErrorCode, reason: string | { problem: string }): never {
    return this.fail(code, typeof reason === 'string' ? reason : reason.problem);
  }

  charge(characters: number): void {
    this.around.charge(characters);
  }

  checkName(): void {
    // A name is checked when a document uses it.
  }

  tooDeep(): never {
    return this.fail('BAD_DTD', `Entities are nested more than ${MAX_ENTITY_NESTING} deep`);
  }

  private declarations(scanner: Scanner, isFile: boolean): void {
    let sections = 0;
    for (scanner.skipSpace(); !scanner.done; scanner.skipSpace()) {
      if (isFile) this.index = scanner.at;
      if (scanner.skip('<!--')) scanner.until('-->');
      else if (scanner.skip('<?')) scanner.until('?>');
      else if (scanner.skip('<![')) sections += this.section(scanner);
      else if (scanner.sees('<!')) this.declaration(scanner);
      else if (scanner.skip('%')) this.include(scanner.until(';'));
      else if (sections > 0 && scanner.skip(']]>')) sections--;
      else scanner.expected('a markup declaration');
    }
    if (sections > 0) scanner.expected('"]]>"');
  }

  private include(name: string): void {
    this.expand(name, (text, file) =>
      file ? this.read(file) : this.declarations(new Scanner(text, this.fail), false),
    );
  }

  /** Enters a conditional section and gives 1, or passes over it and gives 0. */
  private section(scanner: Scanner): number {
    const keyword = trim(this.inDeclaration(scanner.until('[')));
    if (keyword === 'INCLUDE') return 1;
    if (keyword !== 'IGNORE') scanner.fail(`expected INCLUDE or IGNORE, found ${quote(keyword)}`);
    SECTION_MARK.lastIndex = scanner.at;
    for (let open = 1; open > 0;) {
      const [mark] = SECTION_MARK.exec(scanner.text) ?? scanner.fail('the closing ]]> is missing');
      open += mark === '<![' ? 1 : -1;
    }
    scanner.at = SECTION_MARK.lastIndex;
    return 0;
  }

  private declaration(scanner: Scanner): void {
    const start = scanner.at;
    for (; !scanner.skip('>');) {
      QUOTE_OR_END.lastIndex = scanner.at;
      scanner.at = (
        QUOTE_OR_END.exec(scanner.text) ?? scanner.fail('the closing > is missing')
      ).index;
      if (scanner.atQuote) scanner.literal();
    }
    const written = scanner.text.slice(start, scanner.at);
    // Documents are not validated, so these have no effect.
    if (/^<!(ELEMENT|NOTATION)[\s%]/.test(written)) return;
    const text = this.inDeclaration(written);
    const parts = new Scanner(text, this.fail);
    if (parts.skip('<!ENTITY')) this.entity(parts);
    else this.around.take(text);
  }

  private entity(scanner: Scanner): void {
    scanner.expectSpace();
    const isParameter = scanner.skip('%');
    if (isParameter) scanner.expectSpace();
    const name = scanner.token();
    scanner.expectSpace();
    if (!isParameter && !scanner.atQuote) return this.around.take(scanner.text);
    const value = scanner.atQuote ? this.valueOf(scanner.literal()) : this.externalId(scanner);
    scanner.skipSpace();
    scanner.expect('>');
    if (!isParameter) {
      const literal = (value as string).replace(/["%&]/g, (each) => `&#${each.charCodeAt(0)};`);
      this.around.take(`<!ENTITY ${name} "${literal}">`);
    } else if (!this.parameters.has(name)) this.parameters.set(name, value);
  }

  private externalId(scanner: Scanner): Parameter {
    const literal = (): string => (scanner.expectSpace(), scanner.literal());
    const publicId = scanner.skip('PUBLIC') ? literal() : undefined;
    if (publicId === undefined && !scanner.skip('SYSTEM')) scanner.expected('SYSTEM or PUBLIC');
    return { path: resolvePath(literal(), this.file.path), publicId };
  }

  /** The replacement text of an entity. General entities in it wait until it is used. */
  private valueOf(literal: string): string {
    return this.references.replace(this.inValue(literal), (name) => `&${name};`);
  }

  private inValue(text: string): string {
    return text.replace(REFERENCE, (_, name: string) =>
      this.expand(name, (inner) => this.inValue(inner)),
    );
  }

  private inDeclaration(text: string): string {
    return text.replace(LITERAL_OR_REFERENCE, (literal, name?: string) =>
      name ? ` ${this.expand(name, (inner) => this.inDeclaration(inner))} ` : literal,
    );
  }

  private expand<T>(name: string, use: (text: string, file?: DtdFile) => T): T {
    const refuse = (code: XmlErrorCode, why: string): never =>
      this.fail(code, `The parameter entity %${shorten(name)}; ${why}`);
    const value = this.parameters.get(name) ?? refuse('UNKNOWN_ENTITY', 'is not declared');
    if (this.expanding.has(name)) refuse('BAD_DTD', 'refers to itself');
    if (this.expanding.size >= MAX_ENTITY_NESTING) this.tooDeep();
    const file =
      typeof value === 'string'
        ? undefined
        : (this.around.load(value.path, value.publicId) ??
          refuse(
            'EXTERNAL_ENTITY',
            `is the file "${shorten(value.path)}", which is not among the files that were supplied`,
          ));
    const text = file ? file.text.slice(file.start) : (value as string);
    this.charge(text.length + NODE_COST);
    this.expanding.add(name);
    const result = use(text, file);
    this.expanding.delete(name);
    return result;
  }
}
