// The functions of XPath 2.0. An expression can call no others, and none of these opens or prints anything.

/** What an expression depends on, beyond the nodes that it names. */
export type Need = 'tree' | 'namespaces' | 'clock';

export interface XPathFunction {
  /**
   * A letter for each parameter: `v` takes values, `n` numbers, `i` any items, `c` a collation, and
   * `.` any items or else the context item. Those after a `?` can be left out, and one before a `*` repeated.
   */
  readonly parameters: string;
  /** What is evaluated in place of a plain call, if fontoxpath lacks the function or differs. */
  readonly code?: (...args: string[]) => string;
  readonly need?: Need;
  /** Whether it can give nodes. */
  readonly givesNodes?: boolean;
}

export const CODEPOINT_COLLATION = 'http://www.w3.org/2005/xpath-functions/collation/codepoint';

const PARTS = 'year month day hours minutes seconds timezone'.split(' ');
const partsOf = (type: string, parts: string[]): string =>
  parts.map((part) => `${part}-from-${type}`).join(' ');

/** Those that fontoxpath evaluates as they are, by their parameters. */
const PLAIN: Readonly<Record<string, string>> = {
  '': 'true false position last implicit-timezone',
  '?.': 'string name local-name namespace-uri',
  '?v': 'number string-length',
  i: 'boolean not empty exists count node-name',
  'ii?c': 'deep-equal',
  n: 'abs ceiling floor round',
  v: `codepoints-to-string upper-case lower-case encode-for-uri iri-to-uri
    prefix-from-QName local-name-from-QName namespace-uri-from-QName
    ${partsOf('duration', ['years', 'months', 'days', 'hours', 'minutes', 'seconds'])}
    ${partsOf('dateTime', PARTS)} ${partsOf('time', PARTS.slice(3))}
    ${partsOf('date', [...PARTS.slice(0, 3), 'timezone'])}`,
  vv: 'codepoint-equal string-join dateTime QName',
  'vv?c': 'compare contains starts-with ends-with substring-before substring-after index-of',
  'vv?v': 'substring',
  vvv: 'translate',
  'vv*': 'concat',
};

/** Likewise, for those that give some of the items that they take. */
const FILTERS: Readonly<Record<string, string>> = {
  i: 'reverse unordered zero-or-one one-or-more exactly-one',
  iv: 'remove',
  'iv?v': 'subsequence',
  ivi: 'insert-before',
};

const failing = (reason: string) => (): string => `q:fail('${reason}')`;
const unopened = failing('FODC0002: an expression in a schema can open no document');
const noDocument = failing('FODC0001: the tree of an expression is no document');

function adjusting(type: string): XPathFunction {
  return {
    parameters: 'v?v',
    code: (value, zone = 'implicit-timezone()') =>
      `(for $moment in xs:${type}(${value}) return xs:${type}(q:in-zone(string($moment), xs:dayTimeDuration(${zone}) div xs:dayTimeDuration('PT1M'))))`,
  };
}

const SPECIAL: Readonly<Record<string, XPathFunction>> = {
  data: { parameters: 'v', code: (values) => values },
  sum: { parameters: 'n?v', code: (all, zero = '0') => `$sum(${all}, ${zero})` },
  min: { parameters: 'n?c', code: (all) => `$min(${all})` },
  max: { parameters: 'n?c', code: (all) => `$max(${all})` },
  'round-half-to-even': {
    parameters: 'n?v',
    code: (number, places = '0') => `$even(${number}, ${places})`,
  },
  // fontoxpath takes a no-break space for white space, and counts UTF-16 units.
  'normalize-space': { parameters: '?v', code: (text = 'string(.)') => `q:collapse(${text})` },
  'string-to-codepoints': { parameters: 'v', code: (text) => `q:codepoints(${text})` },
  avg: { parameters: 'n', code: (all) => `$avg(${all})` },
  'distinct-values': { parameters: 'v?c', code: (all) => `$distinct(${all})` },
  root: { parameters: '?.', need: 'tree', givesNodes: true },
  lang: { parameters: 'v?.', need: 'tree' },
  nilled: { parameters: 'i', code: (node) => `(zero-or-one(${node}) ! q:nilled(.))` },
  'current-date': { parameters: '', need: 'clock' },
  'current-dateTime': { parameters: '', need: 'clock' },
  'current-time': { parameters: '', need: 'clock' },
  'adjust-date-to-timezone': adjusting('date'),
  'adjust-dateTime-to-timezone': adjusting('dateTime'),
  'adjust-time-to-timezone': adjusting('time'),
  matches: {
    parameters: 'vv?v',
    code: (text, pattern, flags = "''") => `q:matches(${text}, ${pattern}, ${flags})`,
  },
  replace: {
    parameters: 'vvv?v',
    code: (text, pattern, by, flags = "''") => `q:replace(${text}, ${pattern}, ${by}, ${flags})`,
  },
  tokenize: {
    parameters: 'vv?v',
    code: (text, pattern, flags = "''") => `q:tokenize(${text}, ${pattern}, ${flags})`,
  },
  'normalize-unicode': {
    parameters: 'v?v',
    code: (text, form = "'NFC'") => `q:normalize(${text}, ${form})`,
  },
  'escape-html-uri': { parameters: 'v', code: (text) => `q:escape-html(${text})` },
  'resolve-uri': {
    parameters: 'v?v',
    code: (uri, base = '()') => `(for $uri in ${uri} return xs:anyURI(q:resolve($uri, ${base})))`,
  },
  'in-scope-prefixes': {
    parameters: 'i',
    need: 'namespaces',
    code: (element) => `q:prefixes(${element})`,
  },
  'namespace-uri-for-prefix': {
    parameters: 'vi',
    need: 'namespaces',
    code: (prefix, element) => `xs:anyURI(q:namespace(${prefix}, ${element}))`,
  },
  'resolve-QName': {
    parameters: 'vi',
    need: 'namespaces',
    code: (name, element) =>
      `(for $name in ${name} return QName(q:namespace-of-name($name, ${element}), $name))`,
  },
  'default-collation': { parameters: '', code: () => `'${CODEPOINT_COLLATION}'` },
  // A verdict must not depend on where a schema or a document lies.
  'static-base-uri': { parameters: '', code: () => '()' },
  'base-uri': { parameters: '?.', code: () => '()' },
  'document-uri': { parameters: 'i', code: () => '()' },
  doc: { parameters: 'v', code: (uri) => `(${uri} ! ${unopened()})` },
  'doc-available': { parameters: 'v', code: () => 'false()' },
  collection: { parameters: '?v', code: (uri = '()') => `(${uri} ! ${unopened()})` },
  id: { parameters: 'v?.', code: noDocument },
  idref: { parameters: 'v?.', code: noDocument },
  trace: { parameters: 'iv', code: (items) => items, givesNodes: true },
  error: {
    parameters: '?vvi',
    code: (_, reason = "'it calls error()'") => `q:fail(concat('FOER0000: ', ${reason}))`,
  },
};

export function functionNamed(name: string): XPathFunction | undefined {
  if (Object.hasOwn(SPECIAL, name)) return SPECIAL[name];
  for (const table of [PLAIN, FILTERS]) {
    const found = Object.entries(table).find(([, names]) => names.split(/\s+/).includes(name));
    if (found) return { parameters: found[0], givesNodes: table === FILTERS };
  }
  return undefined;
}
