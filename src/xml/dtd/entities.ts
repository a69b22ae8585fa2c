import { quote, shorten, type XmlErrorCode } from '../errors.js';
import { codeOfReference, isName } from '../names.js';
import type { ReasonParts } from '../reason-parts.js';
import { DROP_REFERENCE, KEEP } from '../repairs.js';
import { replaceBreaks } from '../strings.js';
import type { Fail } from './scanner.js';

/** What expansion needs from the parser. */
export interface EntityHost {
  readonly fail: Fail;
  /** As `fail`, but returns if the caller is to make the repair. */
  mend(code: XmlErrorCode, reason: string | ReasonParts, repair: string | undefined): void;
  /** Counts characters against `maxEntityExpansion`, before they are made. */
  charge(characters: number): void;
  /** Refuses a name or a namespace of this length, if it is too long. */
  checkName(length: number): void;
  /** Refuses entities that are nested too deeply. */
  tooDeep(): never;
}

type Repair = Parameters<EntityHost['mend']>;

export interface Entity {
  /** The replacement text, or `undefined` for an external entity. */
  readonly text: string | undefined;
  measure?: Measure | 'measuring';
  inContent?: string;
  inAttribute?: string;
  /** The last repair that its expansion needed. */
  repair?: Repair;
}

interface Measure {
  readonly cost: number;
  readonly markup: boolean;
  readonly height: number;
}

/** Expansion is recursive, so this bounds the call stack. Real documents nest a few deep. */
export const MAX_ENTITY_NESTING = 100;
/** A node takes far more memory than its few characters, so it is charged this many more. */
export const NODE_COST = 32;

const PREDEFINED = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);
const REFERENCE = /&([^&;]*)(;?)/g;
// An unclosed section runs to the end, so that many openings are not each searched to the end.
const OPAQUE = /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)/gs;

/** The general entities of one document. */
export class Entities {
  /** Whether declarations may be missing because an external DTD or parameter entity was passed over. */
  incomplete = false;
  declared = new Map<string, Entity>();
  private lastRepair: Repair | undefined = undefined;

  constructor(
    private readonly host: EntityHost,
    private readonly supplied: Readonly<Record<string, string>> = {},
  ) {}

  declare(name: string, text: string | undefined): void {
    if (!this.declared.has(name) && !PREDEFINED.has(name)) this.declared.set(name, { text });
  }

  /** Pays for a reference and all that is nested in it. */
  charge(name: string): void {
    this.host.charge(this.measure(name, 0).cost);
  }

  /** The replacement text, if it must be tokenized because it leads to markup. */
  markupOf(name: string): string | undefined {
    return this.measure(name, 0).markup ? this.declared.get(name)!.text : undefined;
  }

  /** The expansion of an entity that leads to no markup. */
  textOf(name: string, inAttribute: boolean): string {
    const entity = this.declared.get(name);
    if (!entity) return this.undeclared(name) ?? this.unknown(name);
    // An expansion is made only once, but each reference to it is a place that was repaired.
    if (entity.repair) this.mend(...entity.repair);
    const { lastRepair } = this;
    const text = inAttribute
      ? (entity.inAttribute ??= this.attributeValue(entity.text!, false))
      : (entity.inContent ??= this.contentOf(name, entity.text!));
    if (this.lastRepair !== lastRepair) entity.repair = this.lastRepair;
    return text;
  }

  private contentOf(name: string, text: string): string {
    if (text.includes(']]>')) {
      this.host.fail('MALFORMED', `The entity &${shorten(name)}; holds "]]>", which text may not`);
    }
    return this.replace(text, (inner) => this.textOf(inner, false));
  }

  private mend(...repair: Repair): void {
    this.host.mend(...(this.lastRepair = repair));
  }

  /** Normalizes the literal of an attribute value, and expands its references. */
  attributeValue(literal: string, charged: boolean): string {
    if (literal.includes('<')) {
      this.host.fail('MALFORMED', `An attribute value cannot hold the "<" of ${quote(literal)}`);
    }
    return this.replace(replaceBreaks(literal), (name) => {
      if (charged) this.charge(name);
      return this.textOf(name, true);
    });
  }

  /** Resolves character references, and hands each entity reference to `expand`. */
  replace(text: string, expand: (name: string) => string): string {
    return text.replace(REFERENCE, (whole, name: string, semicolon: string) => {
      if (semicolon && name.startsWith('#')) return this.character(name);
      if (semicolon && isName(name)) return expand(name);
      this.mend('BARE_AMPERSAND', `The "&" of ${quote(whole)} starts no reference`, KEEP);
      return whole;
    });
  }

  private character(reference: string): string {
    const code = codeOfReference(reference);
    const legal =
      code < 0x20
        ? code === 9 || code === 10 || code === 13
        : code < 0xd800 || (code >= 0xe000 && code <= 0xfffd) || (code > 0xffff && code < 0x110000);
    if (legal) return String.fromCodePoint(code);
    const reason = `&${shorten(reference)}; does not name a character that XML allows`;
    this.mend('ILLEGAL_CHARACTER', reason, code < 0 ? KEEP : DROP_REFERENCE);
    return code < 0 ? `&${reference};` : '';
  }

  /** Finds the size of an expansion without making it, so that a bomb costs nothing. */
  private measure(name: string, depth: number): Measure {
    const entity = this.declared.get(name);
    if (!entity) return { cost: this.undeclared(name)?.length ?? 0, markup: false, height: 0 };
    const { text } = entity;
    if (text === undefined) {
      const reason = `&${shorten(name)}; is an external entity, and those are never opened`;
      this.host.fail('EXTERNAL_ENTITY', reason);
    }
    if (entity.measure === 'measuring') {
      this.host.fail('BAD_DTD', `The entity &${shorten(name)}; refers to itself`);
    }
    if (depth + (entity.measure?.height ?? 1) > MAX_ENTITY_NESTING) this.host.tooDeep();
    if (entity.measure) return entity.measure;
    entity.measure = 'measuring';
    let markup = text.includes('<');
    let cost = text.length;
    for (let i = 0; markup && i < text.length; i++) {
      if (text[i] === '<' || text[i] === '=') cost += NODE_COST;
    }
    let height = 1;
    for (const [, inner = '', semicolon] of text.replace(OPAQUE, '').matchAll(REFERENCE)) {
      if (!semicolon || !isName(inner)) continue;
      const nested = this.measure(inner, depth + 1);
      cost += nested.cost;
      markup ||= nested.markup;
      height = Math.max(height, nested.height + 1);
    }
    return (entity.measure = { cost, markup, height });
  }

  private undeclared(name: string): string | undefined {
    const own = Object.hasOwn(this.supplied, name) ? this.supplied[name] : undefined;
    return PREDEFINED.get(name) ?? own;
  }

  private unknown(name: string): string {
    const why = this.incomplete
      ? 'The external DTD may declare it, but is never opened'
      : 'XML knows only &amp; &lt; &gt; &quot; and &apos;, not the entities of HTML';
    const problem = `The entity &${shorten(name)}; is not declared. ${why}`;
    const advice = `Supply it with the option entities${this.incomplete ? ' or dtd' : ''}: xmlbind/entities has htmlEntities${this.incomplete ? ' and parseDtd' : ''}`;
    this.mend('UNKNOWN_ENTITY', { problem, advice }, KEEP);
    return `&${name};`;
  }
}
