// The `xsi:` attributes that a value cannot show. Only a context that validates notes them.

import { ownFactsOf, remember, type DetailsByField } from '../model/facts.js';
import { sameName } from '../xml/names.js';
import { OutName } from '../xml/output/markup.js';
import { setDetailsWriter, type DetailsWriter } from './instance-writer.js';
import { XSI_NIL } from './names.js';

/** Has the fields of an instance written with these details, in any context or none. */
export function keepDetails(instance: object, details: DetailsByField): void {
  remember(instance).details = details;
  setDetailsWriter(writeDetails);
}

const writeDetails: DetailsWriter = (writer, node, value, holder, item) => {
  const { markup, index } = writer.session;
  const found = ownFactsOf(holder)?.details?.get(node.binding.field)?.get(index);
  // They hold for as long as the value is in the place where it was read.
  if (!found || !Object.is(found[0], value)) return false;
  const { type, attributes, text, namespaces: declarations } = found[1];
  if (node.family && value !== null) {
    const nil = attributes.find((attribute) => sameName(attribute, XSI_NIL));
    writer.instance(node, value, item, {
      declarations,
      attributes: nil ? [[XSI_NIL, nil.value]] : [],
      overrides: [],
    });
    return true;
  }
  markup.open(node.name, declarations);
  if (type) markup.xsiType(type);
  for (const { namespace, local, prefix, value } of attributes)
    markup.attribute(new OutName(namespace, local, prefix), value);
  if (typeof value === 'object' && value !== null) writer.content(node, value);
  else markup.text(text);
  markup.close();
  return true;
};
