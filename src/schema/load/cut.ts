// Finds the top-level definitions of an embedded schema without parsing it, so that only those
// which a document reaches are ever parsed.

/** A top-level definition, as text. */
export interface Piece {
  /** The local name of its tag. */
  readonly kind: string;
  readonly name: string;
  readonly startTag: string;
  readonly xml: string;
}

/** A schema document: `open`, `rest` and `close` are the document without its `pieces`. */
export interface CutSchema {
  readonly open: string;
  readonly rest: string;
  readonly close: string;
  readonly pieces: readonly Piece[];
}

/** A tag with a name that has no reference or space to resolve. Other tags are left to the parser. */
const NAMED = /^<(?:[^\s:]+:)?(\w+)(?: [^\s=]+="[^"]*")*? name="([^\s"&]+)"/;

/** Where the tag that starts at an index ends. A value may hold `>`, but never `<`. */
function endOfTag(xml: string, start: number): number {
  return xml.lastIndexOf('>', xml.indexOf('<', start + 1) >>> 0) + 1;
}

/** Where the element ends whose start tag ends at an index, or -1. Only tags of its own name count. */
function endOfElement(xml: string, qname: string, from: number): number {
  const opening = `<${qname}`;
  const closing = `</${qname}>`;
  let at = from;
  for (let depth = 1; depth > 0; depth--) {
    const close = xml.indexOf(closing, at);
    if (close < 0) return -1;
    const inside = xml.slice(at, close);
    for (let i = inside.indexOf(opening); i >= 0; i = inside.indexOf(opening, i + 1)) {
      const next = inside[i + opening.length];
      if ((next === ' ' || next === '>') && inside[endOfTag(inside, i) - 2] !== '/') depth++;
    }
    at = close + closing.length;
  }
  return at;
}

/**
 * Cuts out the children of the root that have a name and are of one of some kinds. It gives nothing
 * for a text that is not as `generate` writes it, which must then be parsed whole.
 */
export function cut(xml: string, kinds: readonly string[]): CutSchema | undefined {
  if (/<[!?]|[\t\n\r]| >/.test(xml)) return undefined;
  const first = endOfTag(xml, 0);
  const last = xml.lastIndexOf('</');
  if (last < first) return undefined;
  const pieces: Piece[] = [];
  let rest = '';
  for (let start = xml.indexOf('<', first); start < last;) {
    const inner = endOfTag(xml, start);
    const startTag = xml.slice(start, inner);
    const end = startTag.endsWith('/>')
      ? inner
      : endOfElement(xml, startTag.slice(1, startTag.search(/[ >]/)), inner);
    if (end <= start || end > last) return undefined;
    const named = NAMED.exec(startTag);
    const text = xml.slice(start, end);
    if (named && kinds.includes(named[1]!))
      pieces.push({ kind: named[1]!, name: named[2]!, startTag, xml: text });
    else rest += text;
    start = xml.indexOf('<', end);
  }
  return { open: xml.slice(0, first), rest, close: xml.slice(last), pieces };
}
