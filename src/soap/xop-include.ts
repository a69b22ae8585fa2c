// `xop:Include` in place of a binary value, as extensions of reading and writing.

import type { Feature, WriteStart } from '../api/extensions.js';
import type { ReadExtension } from '../read/extension.js';
import type { ReadSession } from '../read/session.js';
import { REFUSED } from '../read/pending-instance.js';
import { unrestricted } from '../values/facets.js';
import type { SimpleType } from '../values/simple-type.js';
import type { WriteExtension } from '../write/extension.js';
import { quote, reasonOf } from '../xml/errors.js';
import { sameName, XOP_NS } from '../xml/names.js';
import { OutName } from '../xml/output/markup.js';

const INCLUDE = /* @__PURE__ */ new OutName(XOP_NS, 'Include', 'xop');
const HREF = /* @__PURE__ */ new OutName('', 'href');

/** Whether the length of a part shows that it is valid, so that no base64 need be made of it. */
function fitsByLength(size: number, { definition: { derivation } }: SimpleType): boolean {
  if (derivation.kind !== 'restriction') return derivation.kind === 'builtin';
  const {
    length = size,
    minLength = 0,
    maxLength = size,
    pattern,
    enumeration,
  } = derivation.facets;
  const fits = size === length && size >= minLength && size <= maxLength;
  return fits && !pattern && !enumeration && fitsByLength(size, derivation.base);
}

/** What the facets of a type have against a part, if anything. */
function problemWith(part: Uint8Array, type: SimpleType): string | undefined {
  try {
    if (type.definition.derivation.kind === 'restriction' && !fitsByLength(part.length, type))
      type.format(part);
    return undefined;
  } catch (error) {
    return reasonOf(error);
  }
}

/** Reads each `xop:Include` as the bytes that `find` gives for its reference. */
export function readingIncludes(find: (href: string) => Uint8Array | undefined): Feature {
  // A message can include one large part any number of times, so each verdict is kept.
  const verdicts = new Map<Uint8Array, Map<SimpleType, string | undefined>>();
  const read = ({ faults }: ReadSession): ReadExtension => ({
    embedded({ simple, binding: { label } }, name, attributes) {
      if (!sameName(name, INCLUDE) || simple?.definition.js !== 'Uint8Array') return undefined;
      const href = attributes.get('', 'href') ?? '';
      const part = find(href);
      if (!part) {
        faults.invalid(
          'DANGLING_REFERENCE',
          `${label}: xop:Include refers to ${quote(href)}, which is no part of this message`,
        );
        return REFUSED;
      }
      const known = verdicts.get(part) ?? new Map<SimpleType, string | undefined>();
      if (!known.has(simple)) verdicts.set(part, known.set(simple, problemWith(part, simple)));
      const problem = known.get(simple);
      if (problem === undefined) return part;
      faults.invalid('INVALID_VALUE', `${label}: ${problem}`);
      return REFUSED;
    },
  });
  return { read };
}

/** Writes an `xop:Include` for each base64 value for which `add` gives a reference. */
export function writingIncludes(
  add: (value: unknown, field: string) => string | undefined,
): Feature {
  const write = ({ writer }: WriteStart): WriteExtension => ({
    content({ simple, binding }, value) {
      const { derivation } = unrestricted(simple!).definition;
      const isBase64 = derivation.kind === 'builtin' && derivation.xsd === 'base64Binary';
      const href = isBase64 ? add(value, binding.label) : undefined;
      if (href === undefined) return false;
      const { markup } = writer.session;
      markup.keepSpace();
      markup.open(INCLUDE);
      markup.attribute(HREF, href);
      markup.close();
      return true;
    },
  });
  return { write };
}
