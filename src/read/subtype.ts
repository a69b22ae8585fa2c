import { quote } from '../xml/errors.js';
import { showName, splitQName, XS_NS, XSI_NS } from '../xml/names.js';
import type { Attributes } from '../xml/sink.js';
import { trim } from '../xml/strings.js';
import type { NodePlan, ClassPlan, ClassFamily } from '../plan/plan.js';
import type { ReadSession } from './session.js';

/** The class that a start tag asks for, or `undefined` if it has none that can be made. */
export function chooseClass(
  session: ReadSession,
  node: NodePlan,
  attributes: Attributes,
): ClassPlan | undefined {
  const family = node.family!;
  const { discriminator } = family;
  const chosen = session.extension?.chosenType?.();
  const declared = (chosen && family.byType.get(chosen)) ?? family.declared;
  const asked = discriminator
    ? attributes.get(discriminator.namespace, discriminator.local)
    : attributes.qualified
      ? attributes.get(XSI_NS, 'type')
      : undefined;
  if (asked === undefined && !declared.abstract) return declared;
  const found =
    asked === undefined
      ? declared
      : discriminator
        ? family.byValue.get(asked)
        : byType(session, family, trim(asked));
  if (found && !found.model.abstract) return found;
  const { label } = node.binding;
  const how = discriminator ? `the attribute ${showName(discriminator)}` : 'xsi:type';
  const judged = discriminator ?? (declared.model.named || family.byClass.size > 1);
  if (!judged && !declared.model.abstract) {
    // A class that says nothing of types cannot know whether this is just its own type's name.
    if (declared.content.attributes.get({ namespace: XSI_NS, local: 'type' })) return declared;
    const reason = `${label}: ${declared.model.name} has no @XmlType name or subtypes to match xsi:type ${quote(asked!)}`;
    session.faults.unknown('UNKNOWN_TYPE', reason, session.cursor.position());
    return declared;
  }
  const problem = found
    ? `${found.model.name} is abstract, so ${how} must name a subtype`
    : `${how} is ${quote(asked!)}, which is no declared subtype of ${declared.model.name}`;
  session.faults.invalid('UNKNOWN_TYPE', `${label}: ${problem}. ${allowed(family)}`);
  return declared.model.abstract ? undefined : declared;
}

function byType(session: ReadSession, family: ClassFamily, text: string): ClassPlan | undefined {
  const [prefix, local] = splitQName(text) ?? [];
  const namespace = prefix === undefined ? undefined : session.resolveNamespace(prefix);
  if (namespace === undefined || local === undefined) return undefined;
  const found = session.find(family.byType, { namespace, local });
  if (found) return found;
  // A class that binds xsi:type keeps the name of a type that adds no fields, such as a simple one.
  const { declared } = family;
  const keeps = declared.content.attributes.get({ namespace: XSI_NS, local: 'type' });
  return keeps || (namespace === XS_NS && local === 'anyType') ? declared : undefined;
}

function allowed({ byClass, discriminator }: ClassFamily): string {
  const names = [...byClass.values()]
    .filter(({ model }) => !model.abstract)
    .map(({ model, typeName }) => (discriminator ? model.discriminatorValue : showName(typeName)));
  if (names.length === 0) return 'List the subtypes in @XmlType({ subtypes })';
  return `Expected ${names.slice(0, 12).join(', ')}${names.length > 12 ? ', …' : ''}`;
}
