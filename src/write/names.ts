import { XSI_NS } from '../xml/names.js';
import { OutName } from '../xml/output/markup.js';

export const XSI_NIL = new OutName(XSI_NS, 'nil');
export const LOCATION = new OutName(XSI_NS, 'schemaLocation');
export const NO_NAMESPACE_LOCATION = new OutName(XSI_NS, 'noNamespaceSchemaLocation');
