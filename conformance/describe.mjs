// Finds what the schemas say of each element of a valid document. It goes by names, not positions.
import { elementsOf, resolveName, XS } from './libxml2.mjs';

export const XSI_TYPE = '{http://www.w3.org/2001/XMLSchema-instance}type';
const ANY_TYPE = { name: `{${XS}}anyType`, builtin: 'anyType' };
const GROUPS = ['sequence', 'choice', 'all'];
const ANYTHING = { admits: () => true, skips: false };

export const derivationOf = (type) =>
  (type.part('simpleContent', 'complexContent') ?? type).part('restriction', 'extension');
export const baseOf = (derivation) => derivation?.resolve('type', derivation.get('base'));
const wordsOf = (text) => text?.split(/\s+/).filter(Boolean) ?? [];
const headsOf = (element) =>
  wordsOf(element.get('substitutionGroup')).flatMap(
    (head) => element.resolve('element', head) ?? [],
  );
const referent = (part) => (part.get('ref') ? part.resolve(part.kind, part.get('ref')) : part);

function typeOf(declaration) {
  if (!declaration) return ANY_TYPE;
  return (
    declaration.resolve('type', declaration.get('type')) ??
    declaration.part('simpleType', 'complexType') ??
    typeOf(headsOf(declaration)[0])
  );
}

function wildcardOf(part) {
  const own = part.file.namespace;
  const has = (listed, namespace) =>
    wordsOf(listed).some((each) => {
      if (each === '##other') return namespace !== own && namespace !== '';
      return (
        each === '##any' ||
        namespace === ({ '##local': '', '##targetNamespace': own }[each] ?? each)
      );
    });
  const admits = (namespace) =>
    has(part.get('namespace') ?? '##any', namespace) && !has(part.get('notNamespace'), namespace);
  return { admits, skips: part.get('processContents')?.trim() === 'skip' };
}

function gather(parts, content) {
  for (const written of parts) {
    const part = referent(written);
    if (!part || Number(written.get('maxOccurs')) === 0) continue;
    if (part.kind === 'all') content.anyOrder = true;
    if (part.kind === 'element') content.elements.push(part);
    else if (part.kind === 'any') content.wildcards.push(wildcardOf(part));
    else if (part.kind === 'attribute') content.attributes.set(part.name, typeOf(part));
    else if ([...GROUPS, 'group', 'attributeGroup', 'openContent'].includes(part.kind))
      gather(part.parts, content);
  }
}

const contents = new WeakMap();

/** What a type may hold. Its `text` is 'simple', 'mixed' or 'none'. */
function contentOf(type) {
  if (contents.has(type)) return contents.get(type);
  const content = { elements: [], wildcards: [], attributes: new Map(), text: 'simple' };
  if (type.builtin === 'anyType') Object.assign(content, { wildcards: [ANYTHING], text: 'mixed' });
  if (type.kind === 'complexType') {
    const derivation = derivationOf(type);
    const base = contentOf(baseOf(derivation) ?? ANY_TYPE);
    const mixed = type.part('complexContent')?.get('mixed') ?? type.get('mixed');
    content.text = /true|1/.test(mixed) ? 'mixed' : 'none';
    if (derivation?.kind === 'extension') {
      const { elements, wildcards, text, anyOrder } = base;
      Object.assign(content, { elements: [...elements], wildcards: [...wildcards], anyOrder });
      if (text !== 'none') content.text = text;
    }
    if (type.part('simpleContent')) content.text = 'simple';
    content.attributes = new Map(base.attributes);
    const { root, openContent } = type.file;
    const defaults = type.resolve('attributeGroup', root.attributes.get('defaultAttributes'));
    if (defaults && !/false|0/.test(type.get('defaultAttributesApply')))
      gather([defaults], content);
    if (openContent && !(derivation ?? type).part('openContent'))
      gather(openContent.parts, content);
    gather((derivation ?? type).parts, content);
  }
  if (type.alternatives) {
    const all = type.alternatives.map(contentOf);
    Object.assign(content, {
      elements: all.flatMap(({ elements }) => elements),
      wildcards: all.flatMap(({ wildcards }) => wildcards),
      attributes: new Map(),
      anyOrder: all.some(({ anyOrder }) => anyOrder),
      text: ['simple', 'mixed', 'none'].find((kind) => all.some(({ text }) => text === kind)),
    });
    for (const name of all.flatMap(({ attributes }) => [...attributes.keys()])) {
      const alternatives = all.flatMap(({ attributes }) => attributes.get(name) ?? []);
      content.attributes.set(name, { alternatives });
    }
  }
  contents.set(type, content);
  return content;
}

function standsIn(element, heads) {
  if (element === undefined) return false;
  return heads.includes(element) || headsOf(element).some((head) => standsIn(head, heads));
}

/** The judge evaluates no XPath, so an element with alternatives may have what any of their types has. */
function candidatesOf(declaration, declared) {
  const listed = declaration?.parts.filter(({ kind }) => kind === 'alternative') ?? [];
  if (listed.length === 0) return declared;
  const exhaustive = listed.at(-1).get('test') === undefined;
  return { alternatives: [...listed.map(typeOf), ...(exhaustive ? [] : [declared])] };
}

/**
 * Gives an element and those inside it a `schema`: its `declaration`, `declared` and actual `type`,
 * that type's `content`, and whether it is `described` for certain. It is not where a wildcard may
 * have taken it that skips it, or that finds neither a declaration nor an `xsi:type`.
 */
export function describe(element, definitions, parent = contentOf(ANY_TYPE)) {
  const global = definitions.find('element', element.name);
  const own =
    parent.elements.find(({ name }) => name === element.name) ??
    (standsIn(global, parent.elements) ? global : undefined);
  const wildcards = parent.wildcards.filter(({ admits }) => admits(element.namespace));
  const skipped = !own && wildcards.every(({ skips }) => skips);
  const declaration = skipped ? undefined : (own ?? global);
  const declared = typeOf(declaration);
  const written = skipped ? undefined : element.attributes.get(XSI_TYPE);
  const named = written && definitions.find('type', resolveName(written, element));
  const type = named ?? candidatesOf(declaration, declared);
  const content = contentOf(type);
  const described = !skipped && wildcards.every(({ skips }) => !skips && (global || named));
  const attributeType = (name) => {
    const found = skipped ? undefined : definitions.find('attribute', name);
    return content.attributes.get(name) ?? typeOf(found);
  };
  element.schema = { declaration, declared, type, content, described, attributeType };
  for (const child of elementsOf(element)) {
    describe(child, definitions, skipped ? { elements: [], wildcards: [] } : content);
  }
  return element;
}
