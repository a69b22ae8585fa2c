import { XS_NS, type QName } from '../../xml/names.js';
import { builtinType } from '../grammar/builtins.js';
import { WSDL_NS } from '../load/document.js';

/** With no prefix, a type is in the default namespace, which is often that of WSDL. A built-in one is meant, or else one in `own`. */
export function meantType(name: QName, own: string): QName {
  if (name.namespace !== WSDL_NS) return name;
  return { namespace: builtinType(name.local, '1.1') ? XS_NS : own, local: name.local };
}
