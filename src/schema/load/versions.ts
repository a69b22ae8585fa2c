// What a schema document is to each version of XML Schema.
import type { XmlEvent, XmlStartElementEvent } from '../../xml/events.js';
import { splitQName, XS_NS } from '../../xml/names.js';
import { splitOnSpace } from '../../xml/strings.js';
import { builtinType } from '../grammar/builtins.js';
import { FACETS, type XsdVersion } from './syntax.js';

const VERSIONING_NS = 'http://www.w3.org/2007/XMLSchema-versioning';

const ELEMENTS_OF_1_1 = /* @__PURE__ */ new Set([
  'alternative',
  'assert',
  'assertion',
  'defaultOpenContent',
  'explicitTimezone',
  'openContent',
  'override',
]);

const ATTRIBUTES_OF_1_1 = /* @__PURE__ */ new Set([
  'defaultAttributes',
  'defaultAttributesApply',
  'inheritable',
  'notNamespace',
  'notQName',
  'xpathDefaultNamespace',
]);

/** Refuses a start tag of a schema. */
type Refuse = (tag: XmlStartElementEvent, reason: string) => never;

export function notInVersion1(what: string): string {
  return `${what} belongs to XML Schema 1.1, and xsdVersion is '1.0'`;
}

/** The part of a tag that only XML Schema 1.1 has, if there is one. */
function newIn({ local: tag, attributes }: XmlStartElementEvent): string | undefined {
  if (ELEMENTS_OF_1_1.has(tag)) return `xs:${tag}`;
  for (const { namespace, local, value } of attributes) {
    if (namespace !== '') continue;
    if (
      ATTRIBUTES_OF_1_1.has(local) ||
      (local === 'targetNamespace' && tag !== 'schema') ||
      (local === 'ref' && (tag === 'key' || tag === 'unique' || tag === 'keyref'))
    )
      return `The attribute ${local}`;
    if (local === 'substitutionGroup' && splitOnSpace(value).length > 1)
      return 'A substitutionGroup of several heads';
  }
  return undefined;
}

/** XML Schema 1.0 has no conditions. It heeds those on the version, so that it can use a schema for both. */
function isFor1_0({ attributes }: XmlStartElementEvent): boolean {
  return attributes.every(({ namespace, local, value }) => {
    if (namespace !== VERSIONING_NS) return true;
    return local === 'minVersion'
      ? Number(value) <= 1
      : local !== 'maxVersion' || Number(value) > 1;
  });
}

const isType = (local: string): boolean => builtinType(local, '1.1') !== undefined;
const isFacet = (local: string): boolean => local === 'assertion' || Object.hasOwn(FACETS, local);

/** Whether the last of the open tags meets its `vc:` conditions. */
function isFor1_1(open: readonly XmlStartElementEvent[], refuse: Refuse): boolean {
  const tag = open.at(-1)!;
  return tag.attributes.every(({ namespace, local: condition, value }) => {
    if (namespace !== VERSIONING_NS) return true;
    const wrong = (what: string): never => refuse(tag, `vc:${condition} must be ${what}`);
    if (condition === 'minVersion' || condition === 'maxVersion') {
      if (!/^\s*[+-]?(\d+(\.\d*)?|\.\d+)\s*$/.test(value)) wrong('a decimal number');
      return Number(value) <= 1.1 === (condition === 'minVersion');
    }
    const [, subject, sense] = /^(type|facet)(Available|Unavailable)$/.exec(condition) ?? [];
    if (!subject) return true;
    const allKnown = splitOnSpace(value).every((word) => {
      const [prefix = '', local] = splitQName(word) ?? wrong('a list of qualified names');
      const declaring = open.findLast(({ namespaces = {} }) => Object.hasOwn(namespaces, prefix));
      if (!declaring && prefix !== '') wrong('a list of names whose prefixes are declared');
      const isKnown = subject === 'type' ? isType : isFacet;
      return declaring?.namespaces![prefix] === XS_NS && isKnown(local);
    });
    return allKnown === (sense === 'Available');
  });
}

/**
 * The events of an `xs:schema` element without the parts that are marked as being for other
 * versions. For 1.0, it refuses what only 1.1 has.
 */
export function eventsFor(
  version: XsdVersion,
  recorded: readonly XmlEvent[],
  refuse: Refuse,
): XmlEvent[] {
  const kept: XmlEvent[] = [];
  const open: XmlStartElementEvent[] = [];
  /** The depths of the outermost element that is left out, and of the outermost annotation. */
  let dropped = Infinity;
  let annotation = Infinity;
  for (const event of recorded) {
    if (event.type === 'startElement' && open.push(event) < dropped) {
      const depth = open.length;
      const inSchema = event.namespace === XS_NS && depth < annotation;
      if (version === '1.0' ? depth > 1 && !isFor1_0(event) : !isFor1_1(open, refuse)) {
        // A schema that is not for us is an empty one.
        if (depth === 1) return emptied(event, recorded.at(-1)!);
        dropped = depth;
      } else if (inSchema) {
        const novelty = version === '1.0' && newIn(event);
        if (novelty) refuse(event, notInVersion1(novelty));
        if (event.local === 'annotation') annotation = depth;
      }
    }
    if (open.length < dropped) kept.push(event);
    if (event.type !== 'endElement') continue;
    if (open.length === dropped) dropped = Infinity;
    if (open.length === annotation) annotation = Infinity;
    open.pop();
  }
  return kept;
}

function emptied(start: XmlStartElementEvent, end: XmlEvent): XmlEvent[] {
  const attributes = start.attributes.filter(({ local }) => local === 'targetNamespace');
  return [{ ...start, attributes }, end];
}
