// Keys of `types` that name one field of a complex type, and not a simple type.
import { expandedName, type QName } from '../../xml/names.js';
import { TEXT, type Source } from '../classes/source.js';
import type { ComplexDefinition, TypeDefinition } from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import { nearest, shown } from './faults.js';
import { globalsNamed, showType, type Refuse } from './keys.js';
import { elementsIn, isStep, stepOf } from './paths.js';

/** The text, an attribute or a child element of a complex type. */
export interface Member {
  readonly owner: ComplexDefinition;
  readonly source: Source;
  readonly type: TypeDefinition;
}

export function sourceKey(source: Source): string {
  return `${source.kind} ${expandedName(source)}`;
}

export function membersOf(owner: TypeDefinition | undefined): Member[] {
  if (owner?.kind !== 'complex') return [];
  const named =
    (kind: Source['kind']) =>
    ({ name, type }: { name: QName; type: TypeDefinition }): Member => ({
      owner,
      source: { ...name, kind },
      type,
    });
  return [
    ...(owner.text ? [{ owner, source: TEXT, type: owner.text }] : []),
    ...owner.attributes.map(named('attribute')),
    ...elementsIn(owner).map(named('element')),
  ];
}

/** The members that a path such as `Order/line/@count` leads to. */
export function membersAt(
  grammar: Grammar,
  [first, ...steps]: readonly string[],
  refuse: Refuse,
): Member[] {
  let types = globalsNamed(grammar, first!, refuse).map((each) =>
    each.kind === 'element' ? each.type : each,
  );
  let found: Member[] = [];
  for (const step of steps) {
    const named = found.find(({ type }) => type.name);
    if (named)
      refuse(
        `${shown(stepOf(named.source))} has the type ${showType(named.type)}. Start the key with that`,
      );
    const all = types.flatMap(membersOf);
    found = all.filter(({ source }) => isStep(source, step));
    if (found.length === 0) {
      const hint = nearest(
        step,
        all.map(({ source }) => stepOf(source)),
      );
      refuse(`${showType(types[0]!)} has no ${shown(step)}${hint}`);
    }
    types = found.map(({ type }) => type);
  }
  return found;
}
