import { XMLBuilder, XMLParser } from 'fast-xml-parser';
import { parse } from 'txml';
import { parseString } from 'xml2js';

export const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

// Left to guess at numbers it would be slower still, and lose leading zeros.
const parser = new XMLParser({ ignoreAttributes: false, parseTagValue: false });

/** Writes the tree that fast-xml-parser reads. */
export const builder = new XMLBuilder({
  ignoreAttributes: false,
  suppressBooleanAttributes: false,
});

function withXml2js(xml: string): unknown {
  let result: unknown;
  parseString(xml, (error: Error | null, value: unknown) => {
    if (error) throw error;
    result = value;
  });
  return result;
}

/** Each gives an untyped tree. txml does not check the XML, and by default leaves references undecoded. */
export const PEERS: Record<string, (bytes: Uint8Array) => unknown> = {
  txml: (bytes) => parse(decode(bytes)),
  'fast-xml-parser': (bytes) => parser.parse(decode(bytes)),
  xml2js: (bytes) => withXml2js(decode(bytes)),
};

/** The texts of the elements of one name, in the tree of any of the peers. */
export function textsOf(tree: unknown, name: string, found: string[] = []): string[] {
  if (typeof tree !== 'object' || tree === null) return found;
  const node = tree as Record<string, unknown>;
  if (node.tagName === name) found.push((node.children as string[]).join(''));
  for (const [key, value] of Object.entries(node)) {
    if (key !== name) textsOf(value, name, found);
    else
      for (const each of [value].flat())
        found.push(
          typeof each === 'string'
            ? each
            : String((each as typeof node)['#text'] ?? (each as typeof node)._ ?? ''),
        );
  }
  return found;
}
