// A class needs an element. Where a message is not one element of a schema, one is declared for it here.
import { expandedName, XS_NS, type QName } from '../../xml/names.js';
import type { Table } from '../grammar/table.js';
import type { Definition, Syntax } from './made-schemas.js';

export interface PartModel {
  /** The element that is sent. */
  readonly name: QName;
  /** Undefined if that is a global element. */
  readonly type: QName | undefined;
}

/** How something is sent, if not as one literal element of a schema. */
export interface FormModel {
  readonly kind: 'request' | 'response' | 'parts' | 'header' | 'fault';
  /** The element that is sent. For `parts`, that is none, and this only names the class. */
  readonly name: QName;
  readonly encoded: boolean;
  /** A header or a fault has one, which is all of it. */
  readonly parts: readonly PartModel[];
  readonly result?: QName;
}

/** A body, a header or a detail, by the element of its class. */
export interface Sent {
  namespace: string;
  local: string;
  readonly form?: FormModel;
}

export function isBlock({ kind }: FormModel): boolean {
  return kind === 'header' || kind === 'fault';
}

/** The definitions that something is made of. */
export function needsOf(sent: Sent): ['element' | 'type', QName][] {
  if (!sent.form) return [['element', sent]];
  return sent.form.parts.map(({ name, type }) => (type ? ['type', type] : ['element', name]));
}

function declarationOf(local: string, form: FormModel): Syntax {
  const { kind, parts, encoded } = form;
  if (isBlock(form)) return ['element', { name: local, type: parts[0]!.type }];
  // .NET leaves out a part of a document that is null. In SOAP encoding any value may be null.
  const minOccurs = kind === 'parts' ? '0' : undefined;
  const nillable = encoded ? 'true' : undefined;
  const elements = parts.map(({ name, type }): Syntax => [
    'element',
    type ? { name: name.local, type, minOccurs, nillable } : { ref: name, minOccurs },
  ]);
  return ['element', { name: local }, ['complexType', {}, ['sequence', {}, ...elements]]];
}

/** Declares the elements, and gives each `Sent` the name of its own, which no schema uses. */
export function declareElements(all: readonly Sent[], table: Table): Definition[] {
  const definitions: Definition[] = [];
  const byForm = new Map<string, QName>();
  const taken = new Set<string>();
  const declare = (wish: QName, form: FormModel): QName => {
    const name = { namespace: wish.namespace, local: wish.local };
    for (let n = 2; taken.has(expandedName(name)) || table.find('element', name); n++)
      name.local = `${wish.local}${n}`;
    taken.add(expandedName(name));
    definitions.push({ namespace: name.namespace, syntax: declarationOf(name.local, form) });
    return name;
  };
  for (const sent of all) {
    const { form } = sent;
    const type = form && isBlock(form) ? form.parts[0]!.type : undefined;
    if (!form || (isBlock(form) && !type)) continue;
    const key = JSON.stringify(form);
    // Parts are often all called `fault`, so the type makes the better name.
    if (!byForm.has(key))
      byForm.set(key, declare(type && type.namespace !== XS_NS ? type : sent, form));
    Object.assign(sent, byForm.get(key));
  }
  return definitions;
}
