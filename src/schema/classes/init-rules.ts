// What `XmlInit` must be told about each class. See `build/rules.ts`.

import { XSI_NS } from '../../xml/names.js';
import { choicesOf, orNothing, type Branch } from './choices.js';
import { contentOf } from './content.js';
import type { SchemaPlan } from './plan.js';
import {
  ClassSpec,
  Props,
  specsIn,
  ValueSpec,
  type Call,
  type Expr,
  type FieldSpec,
  type TypeExpr,
} from './spec.js';

/** The rules of a class, with those that it inherits. */
export interface InitRules {
  readonly optional: readonly FieldSpec[];
  readonly required: readonly FieldSpec[];
  readonly unbound: readonly FieldSpec[];
  readonly choices: readonly (readonly Branch[])[];
  subtypes: readonly ClassSpec[];
}

/** The compiler makes a type for each way through all the choices of a class. Later choices are left out. */
const MOST_WAYS = 256;
/** Each literal of a family has the fields of all the others too. A larger family is not listed. */
const MOST_PROPERTIES = 40_000;

function propsOf({ args }: Call): Props | undefined {
  return args?.findLast((arg) => arg instanceof Props);
}

function optionOf(decorator: Call, name: string): Expr {
  return propsOf(decorator)?.entries.find(([key]) => key === name)?.[1];
}

/** By name, the fields that TypeScript sees, or only those that are bound. */
function fieldsOf(spec: ClassSpec | undefined, onlyBound: boolean): Map<string, FieldSpec> {
  if (!spec) return new Map();
  const alone = spec.decorators.some((each) => optionOf(each, 'inheritFields') === false);
  const fields = fieldsOf(alone && onlyBound ? undefined : spec.base, onlyBound);
  for (const field of spec.fields) fields.set(field.name, field);
  return fields;
}

/** Whether a type, with its aliases spelled out, has a member that ends in this way. */
function hasMember(type: TypeExpr, ending: string): boolean {
  return type.some((member) => {
    const last = member.at(-1);
    if (last instanceof ValueSpec) return hasMember(last.type, ending);
    return typeof last === 'string' && last.endsWith(ending);
  });
}

/** Whether `build` gives a value to a field that is left out. It must not say more than `build/absent.ts` does. */
function hasPreset({ decorator, type }: FieldSpec): boolean {
  if (decorator.name.endsWith('Attribute'))
    return (optionOf(decorator, 'default') ?? optionOf(decorator, 'fixed')) !== undefined;
  if (!/^Xml(Element|Text)$/.test(decorator.name) || !optionOf(decorator, 'defaultText'))
    return false;
  const [held] = specsIn(type);
  if (!(held instanceof ClassSpec)) return !hasMember(type, 'QName');
  const fields = [...fieldsOf(held, true).values()];
  const isText = (field: FieldSpec): boolean => field.decorator.name === 'XmlText';
  return (
    !held.abstract &&
    fields.some((field) => isText(field) && !hasMember(field.type, 'QName')) &&
    fields.every((field) => field.optional || isText(field) || hasPreset(field))
  );
}

function isNilField({ decorator }: FieldSpec): boolean {
  return propsOf(decorator)?.namespace === XSI_NS && decorator.args![0] === 'nil';
}

function waysOf(choices: InitRules['choices']): number {
  return choices.reduce((ways, { length }) => ways * length, 1);
}

function rulesOf(spec: ClassSpec, found: readonly (readonly Branch[])[]): InitRules {
  const bound = fieldsOf(spec, true);
  const fields = [...bound.values()];
  const always = fields.filter(({ optional, list }) => !optional && !list);
  const needed = always.filter((field) => !hasPreset(field));

  // An element that is nil has none of its children, which makes a choice between them and `xsi:nil`.
  const nil = fields.find(isNilField);
  const inChoice = new Set(found.flat().flatMap((branch) => [...branch.keys()]));
  const children = needed.filter(
    (field) => nil && !/Attribute$/.test(field.decorator.name) && !inChoice.has(field),
  );
  const all = nil ? found.map(orNothing) : [...found];
  if (nil && children.length > 0) {
    const filled = new Map(children.map((field) => [field, true])).set(nil, false);
    all.unshift([filled, new Map([[nil, true]])]);
  }

  const choices: (readonly Branch[])[] = [];
  for (const choice of all)
    if (choices.length === 0 || waysOf(choices) * choice.length <= MOST_WAYS) choices.push(choice);
  return {
    optional: [...always.filter(hasPreset), ...children],
    required: needed.filter((field) => hasMember(field.type, '[]') && !children.includes(field)),
    unbound: [...fieldsOf(spec, false).values()].filter(({ name }) => !bound.has(name)),
    choices,
    subtypes: [],
  };
}

/** Lists the subtypes of each class that a field has as its type. */
function addSubtypes(
  rules: ReadonlyMap<ClassSpec, InitRules>,
  types: ReadonlySet<ClassSpec>,
): void {
  const held = new Set(
    [...rules.keys()].flatMap(({ fields }) => specsIn(fields.map((f) => f.type))),
  );
  const families = new Map<ClassSpec, ClassSpec[]>();
  for (const spec of types) {
    // One that adds nothing has the literal of its base, if that has one.
    let differs = false;
    for (let at = spec; at.base && !spec.abstract; at = at.base) {
      differs ||= at.fields.length > 0 || at.base.abstract;
      if (differs && held.has(at.base) && !families.get(at.base)?.push(spec))
        families.set(at.base, [spec]);
    }
  }
  for (const [base, subtypes] of families) {
    const names = new Set(subtypes.flatMap((spec) => [...fieldsOf(spec, true).keys()]));
    const ways = subtypes.reduce((sum, spec) => sum + waysOf(rules.get(spec)!.choices), 0);
    const small = subtypes.length <= MOST_WAYS && ways * names.size <= MOST_PROPERTIES;
    if (small) rules.get(base)!.subtypes = subtypes;
  }
}

/** The rules of every class of a plan. */
export function planInitRules({
  specs,
  selection,
  planner,
}: SchemaPlan): Map<ClassSpec, InitRules> {
  const choices = new Map<ClassSpec, Branch[][]>();
  for (const type of selection.types) {
    if (type.kind === 'complex')
      choices.set(planner.classOf(type), choicesOf(contentOf(type), planner.fill(type)));
  }
  // The class of a root element has the content of its base.
  const choicesIn = (spec: ClassSpec | undefined): Branch[][] =>
    spec ? (choices.get(spec) ?? choicesIn(spec.base)) : [];
  const classes = specs.filter((spec) => spec instanceof ClassSpec);
  const rules = new Map(classes.map((spec) => [spec, rulesOf(spec, choicesIn(spec))]));
  addSubtypes(rules, new Set(choices.keys()));
  return rules;
}
