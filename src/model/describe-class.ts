import { describe } from '../xml/errors.js';
import { bindingFault } from '../xml/names.js';
import {
  className,
  declarationsOf,
  isAnnotated,
  lineage,
  type Declaration,
  type Options,
} from './declarations.js';
import { FieldDescriber } from './describe-field.js';
import { force } from './field-type.js';
import { modelDeferralOf } from './generated.js';
import { modelError, type ClassModel, type FieldModel, type RootModel } from './model.js';
import { checkOptions, nameOf, type Naming } from './naming.js';
import type { Class } from './types.js';

const SHARED = 'namespace prefix elementForm namespaces';
const models = new WeakMap<Class, ClassModel>();

/** The description of a class, made and checked on first use. */
export function modelOf(type: Class): ClassModel {
  let model = models.get(type);
  if (!model) models.set(type, (model = Object.freeze(describeClass(type))));
  return model;
}

/** Whether a class's description is made, so that nothing more can be said of it. */
export function isDescribed(type: Class): boolean {
  return models.has(type);
}

export function extendsClass(type: Class, base: Class): boolean {
  return type === base || (type.prototype as object) instanceof base;
}

function markOf(type: Class, decorator: string, known: string): Declaration | undefined {
  const [mark, second] = declarationsOf(type)?.marks.filter((m) => m.decorator === decorator) ?? [];
  if (second) throw modelError(className(type), `it has @${decorator} twice. Keep one`);
  if (mark) checkOptions(className(type), mark.options, `${SHARED} ${known}`);
  return mark;
}

function describeClass(type: Class): ClassModel {
  if (typeof type !== 'function')
    throw modelError('The type', `expected a class, not ${describe(type)}`);
  const name = className(type);
  if (!isAnnotated(type)) {
    throw modelError(
      name,
      'it has no XML decorators. Add @XmlRoot(), @XmlType() or decorated fields',
    );
  }
  const parent = lineage(type).at(-2);
  const base = isAnnotated(parent) ? modelOf(parent) : undefined;
  const root = markOf(type, 'XmlRoot', 'schemaLocation alias');
  const mark = markOf(
    type,
    'XmlType',
    'subtypes abstract inheritFields create discriminator discriminatorValue',
  );
  const options = mark?.options ?? {};
  const naming = namingOf(name, root?.options ?? {}, options, base);
  const typeName = mark?.name
    ? nameOf(name, mark.name, {}, naming, naming)
    : {
        namespace: naming.namespace,
        prefix: naming.prefix,
        local: name.replace(/\$/g, '_') || '_',
      };
  const alias = root?.options.alias ? base : undefined;
  if (root?.options.alias && !base) throw modelError(name, 'alias needs an annotated base class');
  const discriminator = options.discriminator as string | undefined;
  const rest = {
    type,
    name,
    root: root ? rootOf(type, root, naming) : base?.root,
    typeName: alias?.typeName ?? typeName,
    named: alias?.named ?? mark?.name !== undefined,
    aliasOf: alias && (alias.aliasOf ?? alias.type),
    abstract: alias?.abstract ?? options.abstract === true,
    subtypes: subtypesOf(type, options.subtypes),
    create: options.create as ClassModel['create'],
    discriminator: discriminator
      ? nameOf(name, discriminator, {}, naming, { namespace: '' })
      : base?.discriminator,
    discriminatorValue:
      (options.discriminatorValue as string | undefined) ??
      alias?.discriminatorValue ??
      typeName.local,
  };
  const fields = (): readonly FieldModel[] =>
    Object.freeze(
      fieldsOf(type, naming, options.inheritFields === false ? [] : (base?.fields ?? [])),
    );
  return modelDeferralOf(type)?.(rest, fields) ?? { ...rest, fields: fields() };
}

function namingOf(
  name: string,
  root: Options,
  type: Options,
  base: ClassModel | undefined,
): Naming {
  const namespaces = { ...(root.namespaces as object), ...(type.namespaces as object) };
  for (const [prefix, uri] of Object.entries<unknown>(namespaces)) {
    const fault = typeof uri === 'string' ? bindingFault(prefix, uri) : `${prefix} has no URI`;
    if (fault) throw modelError(name, `in namespaces, ${fault}`);
  }
  const form = type.elementForm ?? root.elementForm ?? 'qualified';
  if (form !== 'qualified' && form !== 'unqualified') {
    throw modelError(
      name,
      `elementForm must be 'qualified' or 'unqualified', not ${describe(form)}`,
    );
  }
  const source = (type.namespace ?? type.prefix) === undefined ? root : type;
  const { namespace, prefix } = nameOf(name, '_', source, { namespaces }, { namespace: undefined });
  const inherited = namespace === base?.typeName.namespace ? base?.typeName.prefix : undefined;
  return { namespace, prefix: prefix ?? inherited, namespaces, qualified: form === 'qualified' };
}

function rootOf(owner: Class, { name, options }: Declaration, naming: Naming): RootModel {
  const where = className(owner);
  return {
    name: nameOf(where, name ?? where, options, naming, naming),
    owner,
    namespaces: (options.namespaces ?? {}) as RootModel['namespaces'],
    schemaLocation: options.schemaLocation as string | undefined,
  };
}

function subtypesOf(type: Class, option: unknown): Class[] {
  const name = className(type);
  const subtypes = force(name, option) ?? [];
  if (!Array.isArray(subtypes)) throw modelError(name, 'subtypes must be () => [Class, …]');
  for (const subtype of subtypes as unknown[]) {
    if (typeof subtype === 'function' && extendsClass(subtype as Class, type)) continue;
    const found = typeof subtype === 'function' ? subtype.name : describe(subtype);
    throw modelError(name, `subtypes lists ${found}, which does not extend ${name}`);
  }
  return subtypes as Class[];
}

function fieldsOf(type: Class, naming: Naming, inherited: readonly FieldModel[]): FieldModel[] {
  const fields = [...inherited];
  const seen = new Map<string | symbol, string>();
  for (const declaration of declarationsOf(type)?.fields ?? []) {
    const field = new FieldDescriber(type, naming, declaration).describe();
    const other = seen.get(declaration.key);
    if (other) {
      const both = `@${declaration.decorator} and @${other}`;
      throw modelError(
        field.label,
        `it has both ${both}. Keep one; @XmlChoice binds several names`,
      );
    }
    seen.set(declaration.key, declaration.decorator);
    // A field that is declared again keeps the place it has in the base.
    const index = inherited.findIndex(
      ({ key, label }) => key === field.key && !label.includes('#'),
    );
    if (index < 0 || declaration.access) fields.push(field);
    else fields[index] = field;
  }
  return fields;
}
