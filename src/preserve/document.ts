import type { NodePlan } from '../plan/plan.js';
import type { Registry } from '../plan/registry.js';
import type { DocumentFrame } from '../write/document.js';
import type { WriteOptions } from '../write/options.js';
import type { WriteSession } from '../write/session.js';
import {
  findOutputEncoding,
  outputEncoding,
  UTF_8,
  type OutputEncoding,
} from '../xml/output/encode.js';
import type { OutputOptions } from '../xml/output/options.js';
import { writeDeclaration, writeProlog } from '../xml/output/prolog.js';
import { PreservedMarkup } from './markup.js';
import { isElement, SourceDocument, type SourceMisc, type SourceNode } from './source.js';
import { writeSource } from './spelling.js';
import { insideOf, originOf } from './unfold.js';

/** One that is never used keeps the optimized code alive, as `warm-input.ts` explains. */
let warm: PreservedMarkup | undefined;

/** For the root of a preserved document: the encoding that it came in, if it can be written and no other is asked for. */
export function preservedEncoding(
  value: object,
  options: OutputOptions,
): OutputEncoding | undefined {
  const document = wholeDocument(value, options);
  if (!document || options.encoding !== undefined) return undefined;
  const found = findOutputEncoding(document.encoding) ?? UTF_8;
  return found === UTF_8 && document.byteOrderMark ? { ...found, mark: '\uFEFF' } : found;
}

function wholeDocument(value: object, { fragment }: OutputOptions): SourceDocument | undefined {
  const origin = originOf(value);
  return origin?.parent || fragment ? undefined : origin?.document;
}

/** For the root of a preserved document: the element that it was read as. */
export function preservedRoot(
  registry: Registry,
  value: object,
  { rootName }: WriteOptions,
): NodePlan | undefined {
  const origin = originOf(value);
  if (!origin || origin.parent || rootName !== undefined) return undefined;
  return registry.compiler.top(origin.declaredType!, origin.modelName);
}

/** For the root of a preserved document: all that stood around it. */
export function preservedFrame(
  value: object,
  options: OutputOptions,
  encoding: OutputEncoding | undefined,
): DocumentFrame | undefined {
  const document = wholeDocument(value, options);
  if (!document) return undefined;
  warm ??= new PreservedMarkup(UTF_8, {}, new SourceDocument());
  return {
    markup: new PreservedMarkup(encoding ?? outputEncoding(options.encoding), options, document),
    start: (session) => writeAround(session, document, options),
  };
}

function declarationOf(document: SourceDocument): SourceMisc | undefined {
  const [first] = insideOf(document).children;
  return (first as SourceMisc).event?.type === 'declaration' ? (first as SourceMisc) : undefined;
}

function labelOf(declaration: SourceMisc | undefined): string | undefined {
  return declaration?.event.type === 'declaration' ? declaration.event.encoding : undefined;
}

/** The declaration as it was written, but as the options ask and truthful about the encoding. */
function revised(
  declaration: SourceMisc,
  { standalone, xmlVersion }: OutputOptions,
  label: string,
): string {
  let { source } = declaration;
  if (xmlVersion) source = source.replace(/1\.\d+/, xmlVersion);
  if (standalone !== undefined) {
    const flag = ` standalone=$1${standalone ? 'yes' : 'no'}$1`;
    source = source.replace(/(["'])(\s+standalone[^?]*["'])?(?=\s*\?>)/, `$1${flag}`);
  }
  const had = labelOf(declaration);
  if (findOutputEncoding(had ?? 'utf-8')?.label === label) return source;
  if (had) return source.replace(had, label);
  return source.replace(/(["'])1\.\d+\1/, `$& encoding=$1${label}$1`);
}

/** An event as text that is the same wherever it stood. */
function printed(event: unknown): string {
  return JSON.stringify(event, 'name publicId systemId internalSubset target data text'.split(' '));
}

/** Writes what stood before the root, and sees that what stood after it follows the session. */
function writeAround(
  session: WriteSession,
  document: SourceDocument,
  options: OutputOptions,
): void {
  const { declaration: wanted, standalone, prolog } = options;
  const { markup } = session;
  const { label, lacks } = markup.encoding;
  const declaration = declarationOf(document);
  const nodes = insideOf(document).children.slice(declaration ? 1 : 0);
  const root = nodes.findIndex(isElement);
  const write = (some: SourceNode[]): void => {
    for (const part of some) if (!isElement(part)) writeSource(markup, part, document);
  };
  // The root keeps the declarations that it had.
  session.namespaces = [];
  // Without a declaration, single bytes beyond ASCII would be taken for UTF-8.
  const needed =
    standalone !== undefined || markup.escape.version === '1.1' || (lacks && label !== 'US-ASCII');
  if (wanted ?? (declaration || needed)) {
    if (declaration) markup.verbatim(revised(declaration, options, label));
    else writeDeclaration(markup, standalone);
  }
  write(nodes.slice(0, root));
  if (prolog) {
    // A file that is edited again and again must not gain the same lines each time.
    const had = nodes.slice(0, root).map((node) => printed((node as SourceMisc).event));
    const fresh = [prolog].flat().filter((event) => !had.includes(printed(event)));
    writeProlog(markup, fresh, document.hasDoctype);
    if (fresh.length > 0) markup.verbatim(document.newline ?? '');
  }
  session.stack.unshift({
    step() {
      session.stack.pop();
      write(nodes.slice(root + 1));
    },
  });
}

/**
 * A string is nearly always saved as UTF-8, so it says so. But while it is all ASCII, the encoding
 * that the document named is true too, and the first line need not change. The byte-order mark of
 * UTF-8 stays.
 */
export function relabel(text: string, value: object, options: OutputOptions): string {
  const document = wholeDocument(value, options);
  if (!document || options.encoding !== undefined) return text;
  const declaration = declarationOf(document);
  const label = labelOf(declaration);
  if (document.byteOrderMark && document.encoding === 'utf-8') return `\uFEFF${text}`;
  if (!label || /^(utf|ucs|unicode)/i.test(label) || /[^\0-\x7F]/.test(text)) return text;
  return text.replace(/^(\s*<\?xml\s[^>]*)UTF-8/, `$1${label}`);
}
