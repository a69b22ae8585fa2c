// Makes classes for a pasted text, with the steps behind `infer`, `generate` and `loadSchema`.
// The public functions will not do here: they read schemas from the disk, and `inferClasses` gives
// only source code, which the page must not run. So this file imports from the library's source.
import { parseSax, positionOf, XmlContext, XmlReader } from '../../src/index.js';
import { instantiate } from '../../src/schema/classes/instantiate.js';
import { planClasses } from '../../src/schema/classes/plan.js';
import { validating } from '../../src/schema/context.js';
import { formOf } from '../../src/schema/emit/form.js';
import { HEADER, Modules } from '../../src/schema/emit/modules.js';
import { Grammar } from '../../src/schema/grammar/grammar.js';
import { xpathOf } from '../../src/schema/grammar/tests.js';
import { classesOf, planSamples } from '../../src/schema/infer/infer.js';
import { Samples } from '../../src/schema/infer/samples.js';
import { kindOf, readFile, type SchemaDocument } from '../../src/schema/load/document.js';
import type { XsdVersion } from '../../src/schema/load/syntax.js';
import { engineOf } from '../../src/schema/xpath/engine.js';
import * as library from '../../src/schema/xpath/library.js';
import { needsXPath } from '../../src/schema/xpath/load.js';
import { XML_NS } from '../../src/xml/names.js';
import { Library } from './model.js';
import { attempt, type Outcome, type Warn } from './problems.js';

/** The text of model.ts, which the bundler fills in. */
declare const MODEL_SOURCE: string;

/** Where the classes come from: model.ts, the document itself, or a schema. */
export type Origin = 'model' | 'inferred' | 'schema';

export interface Classes {
  readonly source: string;
  readonly context: XmlContext;
}

/** Decides by the root element. Gives nothing if the text breaks before its root is known. */
export function originOf(text: string): Origin | undefined {
  const { value: root } = attempt((onWarning) => new XmlReader(text, { onWarning }).nextTag());
  if (!root) return undefined;
  if (kindOf(root)) return 'schema';
  return root.namespace === 'urn:example:library' && root.local === 'library'
    ? 'model'
    : 'inferred';
}

export function classesFor(origin: Origin, text: string, decorators: boolean): Outcome<Classes> {
  if (origin === 'model')
    return attempt(() => ({ source: MODEL_SOURCE, context: new XmlContext([Library]) }));
  if (origin === 'inferred') return attempt(() => inferred(text, decorators));
  // As in `generate`, a schema is read as 1.1 only if it does not load as 1.0.
  const first = attempt((warn) => generated(text, '1.0', decorators, warn));
  return first.value ? first : attempt((warn) => generated(text, '1.1', decorators, warn));
}

function inferred(text: string, decorators: boolean): Classes {
  const samples = new Samples();
  // The same warnings come again when the document is read with its classes.
  parseSax(text, samples, { onWarning: () => {} });
  return {
    source: classesOf(samples, decorators),
    context: new XmlContext(instantiate(planSamples(samples)).values()),
  };
}

function generated(text: string, version: XsdVersion, decorators: boolean, warn: Warn): Classes {
  const { documents } = readFile('the schema', text, version);
  warnOfLinks(documents, warn);
  for (const document of documents.filter(needsXPath)) document.xpath = engineOf(library);
  const grammar = new Grammar(documents, version);
  const plan = planClasses(grammar);
  const source = [...new Modules(plan, '.js', formOf(plan, decorators)).files]
    .map(([name, code]) => `// ${name}\n${code.replace(HEADER, '').trimStart()}`)
    .join('\n');
  return {
    source: source || '// This schema has no element or type to make a class for.\n',
    context: validating(
      new XmlContext(instantiate(plan).values()),
      () => grammar,
      xpathOf(grammar.table),
    ),
  };
}

/** No link is followed. An import needs none if its namespace is built in, or is in the same WSDL. */
function warnOfLinks(documents: readonly SchemaDocument[], warn: Warn): void {
  const known = new Set([XML_NS, ...documents.map(({ schema }) => schema.targetNamespace)]);
  for (const { name, value: link } of documents.flatMap(({ schema }) => schema.links)) {
    if (name === 'import' && known.has(link.namespace)) continue;
    const reason = `This ${name} is left out, as the playground opens no file or URL. For a schema in several files, run xmlbind generate`;
    warn({ ...positionOf(link), reason });
  }
}
