import { usualName } from '../../schema/wsdl/type-names.js';
import { splitQName, XSI_NS, type QName } from '../../xml/names.js';
import { trim } from '../../xml/strings.js';
import type { Recorded } from '../styles/recording.js';

/** Whether it is the namespace of `xsi:type`, or was in a draft. */
export function isInstance(namespace: string): boolean {
  return (
    namespace === XSI_NS ||
    /^http:\/\/www\.w3\.org\/(1999|2000\/10)\/XMLSchema-instance$/.test(namespace)
  );
}

export function attributeIn(
  { attributes }: Recorded,
  isNamespace: (namespace: string) => boolean,
  local: string,
): string | undefined {
  return attributes.find((each) => each.local === local && isNamespace(each.namespace))?.value;
}

/** A type's name in one of an element's attributes. With an unbound prefix, it is a name that no type has. */
export function typeNameIn({ mentions }: Recorded, text: string): QName {
  const [prefix, local] = splitQName(trim(text)) ?? [];
  const namespace =
    prefix === undefined ? undefined : (mentions?.[prefix] ?? (prefix && undefined));
  return namespace === undefined
    ? { namespace: '', local: text }
    : usualName({ namespace, local: local! });
}

export function statedType(node: Recorded): QName | undefined {
  const text = attributeIn(node, isInstance, 'type');
  return text === undefined ? undefined : typeNameIn(node, text);
}

export function isNil(node: Recorded): boolean {
  const text = attributeIn(node, isInstance, 'nil') ?? attributeIn(node, isInstance, 'null');
  return text !== undefined && /^\s*(1|true)\s*$/.test(text);
}
