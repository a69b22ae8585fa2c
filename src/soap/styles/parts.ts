// Which part each element of a message is.
import { sameName, type QName } from '../../xml/names.js';
import { RPC_NS, type Form } from './form.js';
import { isElement, type Recorded } from './recording.js';

/** Servers differ on whether the parts of an rpc message are qualified, so the local name is enough there. */
export function indexOfPart({ parts, kind, encoding }: Form, name: QName): number {
  const exact = parts.findIndex((part) => sameName(part, name));
  if (exact >= 0 || (kind === 'parts' && !encoding)) return exact;
  return parts.findIndex(({ local }) => local === name.local);
}

/** The children of a message under the names of their parts, and in their order. What is no part comes last. */
export function arranged(form: Form, children: Recorded['children']): Recorded['children'] {
  const { parts, result, encoding, kind } = form;
  const elements = children
    .filter(isElement)
    .filter((node) => !sameName(node, { namespace: RPC_NS, local: 'result' }));
  const places = elements.map((node) => indexOfPart(form, node));
  const returned = result ? indexOfPart(form, result) : -1;
  // SOAP 1.1, section 7.1: the return value comes first, and its name is not significant.
  if (returned >= 0 && places[0] === -1 && !places.includes(returned)) places[0] = returned;
  // A client with no WSDL calls its arguments param0, param1 and so on.
  const byPosition =
    encoding && kind === 'request' && places.length === parts.length && places.every((i) => i < 0);
  const placed = elements.map((node, i) => {
    const place = byPosition ? i : places[i]!;
    if (place < 0) return [parts.length, node] as const;
    return [place, sameName(node, parts[place]!) ? node : renamed(node, parts[place]!)] as const;
  });
  return [
    ...children.filter((child) => !isElement(child)),
    ...placed.sort(([a], [b]) => a - b).map(([, node]) => node),
  ];
}

export function renamed(node: Recorded, { namespace, local }: QName): Recorded {
  return { ...node, namespace, local, prefix: namespace === node.namespace ? node.prefix : '' };
}

/** How well some elements fit a message: 0 if they are just its parts, and less for each difference. */
export function fitOf(form: Form, elements: readonly Recorded[]): number {
  const places = elements.map((node) => indexOfPart(form, node));
  const found = new Set(places.filter((place) => place >= 0));
  const strangers = places.filter((place) => place < 0).length;
  return found.size - form.parts.length - strangers * (form.parts.length + 1);
}
