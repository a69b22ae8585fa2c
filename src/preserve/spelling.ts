// When what was read can be written again letter for letter.

import type { NodePlan } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import type { Markup } from '../xml/output/markup.js';
import { writeProlog } from '../xml/output/prolog.js';
import { trim } from '../xml/strings.js';
import { documentOf, isAtHome } from './markup.js';
import { printOf } from './print.js';
import {
  spellingOf,
  textOf,
  type SourceDocument,
  type SourceMisc,
  type SourceText,
} from './source.js';

const ENTITY = /&(?!#|(?:amp|lt|gt|quot|apos);)/;
/** What means something else, or nothing, in the other version of XML. */
const VERSIONED = /[\x7F-\x9F\u2028]|&#(?:0*[12]?\d|0*3[01]|x0*1?[\da-f]);|xmlns:\S+=(""|'')/i;

/** A piece of a document as it can stand in the output, if it can. In a `literal`, "&" is just a character. */
export function respell(
  markup: Markup,
  source: string,
  document: SourceDocument,
  literal = false,
): string | undefined {
  if (source === '' || !markup.escape.fits(source)) return undefined;
  const atHome = isAtHome(markup, document);
  const unknown = !(atHome && document.declaresEntities) && !literal && source.includes('&');
  if (unknown && ENTITY.test(source)) return undefined;
  if (atHome) return source;
  const target = documentOf(markup);
  if ((document.isXml11 || markup.escape.version === '1.1') && VERSIONED.test(source))
    return undefined;
  return target?.newline ? source.replace(/\r?\n/g, target.newline) : source;
}

/** The same for a piece with start tags in it. */
export function respellTags(
  markup: Markup,
  source: string,
  document: SourceDocument,
): string | undefined {
  // A DTD may have given them attributes, or changed their values.
  if (document.hasDoctype && !isAtHome(markup, document)) return undefined;
  return respell(markup, source, document);
}

/** Writes a text, comment, instruction or DOCTYPE as it was, or else as what it meant. */
export function writeSource(
  markup: Markup,
  node: SourceText | SourceMisc | string,
  document: SourceDocument,
): void {
  const source = spellingOf(node);
  const spelling = respell(markup, source, document, source[0] === '<');
  if (spelling) return markup.verbatim(spelling, markup.observer && textOf(node));
  if (typeof node === 'string' || node.kind === 'text') return markup.text(textOf(node));
  if (node.event.type !== 'declaration') writeProlog(markup, [node.event]);
}

/**
 * Whether a text, where the markup now stands, would be read as a value. The converters of the context
 * that writes are the judge. If they can do nothing with either, it is enough that the value is the one `read`.
 */
export function spells(
  markup: Markup,
  context: IdContext,
  node: NodePlan,
  raw: string,
  value: unknown,
  read: unknown,
  preserveSpace: boolean,
): boolean {
  const text =
    raw === '' ? (node.defaultText ?? '') : node.trim && !preserveSpace ? trim(raw) : raw;
  const print = printOf(node, value, context);
  if (print === text) return true;
  let parsed: unknown;
  try {
    const resolveNamespace = (prefix: string): string | undefined =>
      markup.prefixes.resolve(prefix);
    parsed = node.simple!.parse(text, { resolveNamespace, userContext: context.userContext });
  } catch {
    return print === undefined && Object.is(value, read);
  }
  if (typeof value !== 'object') return Object.is(parsed, value);
  return printOf(node, parsed, context) === print && (print !== undefined || value === read);
}
