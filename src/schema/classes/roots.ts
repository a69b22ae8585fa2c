import { boundTypeOf } from '../grammar/alternatives.js';
import { ANY_TYPE } from '../grammar/builtins.js';
import type {
  ComplexDefinition,
  ElementDeclaration,
  SimpleDefinition,
} from '../grammar/components.js';
import { derivesFrom } from '../validate/derivation.js';
import { documentationOf } from './documentation.js';
import { Fields, type UnnamedField } from './fields.js';
import { canOverride, declareFields, NOTHING } from './inherit.js';
import type { Planner } from './planner.js';
import type { Selection } from './select.js';
import { call, ClassSpec, Props } from './spec.js';

/** Gives each root element a class: that of its type if it is the only one, else one of its own. */
export function planRoots(
  planner: Planner,
  { roots, types }: Selection,
): Map<ElementDeclaration, ClassSpec> {
  const concrete = [...roots].filter(({ abstract }) => !abstract);
  const users = new Map<unknown, number>();
  for (const { type } of concrete) users.set(type, (users.get(type) ?? 0) + 1);
  const textTypes = [...types].filter((type) => type.kind === 'complex' && type.name && type.text);
  const classes = new Map<ElementDeclaration, ClassSpec>();
  for (const element of concrete) {
    const [{ name }, type] = [element, boundTypeOf(element)];
    const fields = new Fields(planner, name.namespace, name.namespace, type);
    let spec: ClassSpec;
    let alias: true | undefined;
    const own =
      type.kind === 'simple'
        ? simpleFields(element, type, fields)
        : ownFields(planner, element, type, fields);
    if (type.kind === 'complex' && own.length === 0 && users.get(type) === 1 && type !== ANY_TYPE) {
      spec = planner.classOf(type);
      if (type.namespace === name.namespace) spec.hint = name.local;
    } else {
      spec = new ClassSpec(name.local, name.namespace);
      planner.specs.push(spec);
      // With xsi:type, a simple element can turn out to have attributes.
      if (type.kind === 'simple' && textTypes.some((other) => derivesFrom(other, type)))
        own.push(fields.anyAttribute(undefined));
      if (type.kind === 'complex')
        [spec.base, spec.abstract, alias] = [planner.classOf(type), type.abstract, true];
      declareFields(spec, type.kind === 'complex' ? planner.fill(type) : NOTHING, true, own);
    }
    spec.doc ??= documentationOf(element.syntax);
    spec.decorators.unshift(
      call('XmlRoot', name.local, new Props({ alias }, planner.namespaceOption(name.namespace))),
    );
    classes.set(element, spec);
  }
  return classes;
}

/** A document is an instance, so a simple value needs a class around it. */
function simpleFields(
  { nillable, preset }: ElementDeclaration,
  type: SimpleDefinition,
  fields: Fields,
): UnnamedField[] {
  return [
    fields.text(type, nillable, preset),
    ...(type.name ? [fields.xsi('type')] : []),
    ...(nillable ? [fields.xsi('nil')] : []),
  ];
}

/** What the element says that its type does not. */
function ownFields(
  planner: Planner,
  { nillable, preset }: ElementDeclaration,
  type: ComplexDefinition,
  fields: Fields,
): UnnamedField[] {
  const unnamedFields = nillable && !planner.bindsNil(type) ? [fields.xsi('nil')] : [];
  const text = type.text && preset && fields.text(type.text, planner.bindsNil(type), preset);
  return text && canOverride(text, planner.fill(type).fields.get('#text')!)
    ? [...unnamedFields, text]
    : unnamedFields;
}
