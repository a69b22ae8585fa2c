import type { Spec } from './spec.js';

/** Names that generated code uses or imports, and those that a reader would take for the language's. */
const TAKEN_TYPES =
  `Array BigInt Boolean Date Error FetchHandler Function Infinity JSON Later Map Math NaN Number Object
  Promise QName Record Reflect RegExp Set SoapCall SoapCallOptions SoapClient SoapClientOptions SoapServerOptions
  SoapService String Symbol TypeError Uint8Array WeakMap WeakSet XmlAnyAttribute XmlAnyElement XmlAnyValue XmlAttribute
  XmlChoice
  XmlContext XmlData XmlElement XmlGroup XmlMixed XmlRoot XmlText XmlTree XmlType`.split(/\s+/);
const TAKEN_FIELDS =
  `constructor toString toLocaleString valueOf hasOwnProperty isPrototypeOf propertyIsEnumerable
  toJSON afterUnmarshal beforeMarshal readXml writeXml`.split(/\s+/);

function wordsOf(text: string): string[] {
  // Only what every compiler takes in a name: letters and digits of the basic plane.
  const plain = text
    .normalize('NFC')
    .replace(/[^\p{L}\p{Nd}]|[^\p{ID_Continue}]|[\u{10000}-\u{10FFFF}]/gu, ' ');
  return plain
    .split(/ +|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u)
    .filter(Boolean);
}

function capitalized(word: string): string {
  const upper = word[0]!.toUpperCase();
  return (upper.length === 1 ? upper : word[0]!) + word.slice(1);
}

function identifier(text: string, fallback: string): string {
  return text === '' ? fallback : /^\p{ID_Start}/u.test(text) ? text : `_${text}`;
}

export function pascalCase(text: string): string {
  return identifier(wordsOf(text).map(capitalized).join(''), 'Unnamed');
}

export function camelCase(text: string): string {
  const words = wordsOf(text).map((word) => word.toLowerCase());
  return identifier(words.map((word, i) => (i === 0 ? word : capitalized(word))).join(''), 'value');
}

/** Hands out names, each once. */
export class Names {
  private readonly taken: Set<string>;
  /** For each wish that has needed a number, the last one that was tried. */
  private readonly numbers = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  static ofFields(): Names {
    return new Names(TAKEN_FIELDS);
  }

  static ofTypes(): Names {
    return new Names(TAKEN_TYPES);
  }

  /** The first wish that is free, or else the first with a number. */
  take(...wishes: string[]): string {
    let name = wishes.find((wish) => !this.taken.has(wish));
    const first = wishes[0]!;
    while (name === undefined) {
      const number = (this.numbers.get(first) ?? 1) + 1;
      this.numbers.set(first, number);
      if (!this.taken.has(first + number)) name = first + number;
    }
    this.taken.add(name);
    return name;
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  copy(): Names {
    return new Names(this.taken);
  }
}

/** A short word for a namespace: its prefix, or the last part of it that is not a version. */
export function wordFor(namespace: string, prefixes: ReadonlyMap<string, string>): string {
  const prefix = prefixes.get(namespace);
  if (prefix && !/^(tns|ns\d*|s\d+)$/.test(prefix)) return prefix;
  const parts = namespace.replace(/\.(xsd|wsdl|org|com|net)\b/g, '').split(/[/:#]/);
  const part = parts.findLast(
    (each) => /[a-z]{2}/i.test(each) && !/^(v\d.*|xsd|schemas?|ns|urn|https?)$/i.test(each),
  );
  return part?.replace(/^www\.|[-_.]v?\d[\d._-]*$/g, '').slice(0, 40) || 'types';
}

/** How a name in a schema, or several with spaces between them, becomes that of a class. */
export interface Spelling {
  one(name: string): string;
  several(names: string): string;
}

const PASCAL_CASE: Spelling = {
  one: (name) => pascalCase(name.replace(/^t(?=[A-Z][a-z])/, '')),
  several: pascalCase,
};

/** Names every declaration. A hint's last word is the name wanted, and those before it tell namesakes apart. */
export function nameSpecs(
  specs: readonly Spec[],
  prefixes: ReadonlyMap<string, string>,
  names = Names.ofTypes(),
  spelling = PASCAL_CASE,
): void {
  const rank = ({ hint }: Spec): number => hint.split(' ').length;
  const owners = new Map<string, string>();
  for (const spec of [...specs].sort((a, b) => rank(a) - rank(b))) {
    const short = spelling.one(spec.hint.split(' ').at(-1)!);
    const qualified = spelling.several(`${wordFor(spec.namespace, prefixes)} ${short}`);
    const abroad = (owners.get(short) ?? spec.namespace) !== spec.namespace;
    spec.name = names.take(
      short,
      spelling.several(spec.hint),
      ...(abroad ? [qualified] : []),
      ...(/Type$/.test(short) ? [] : [`${short}Type`]),
    );
    owners.set(spec.name, spec.namespace);
  }
}
