import { XS_NS } from '../../xml/names.js';
import { ANY_TYPE } from '../grammar/builtins.js';
import {
  leavesOf,
  type ComplexDefinition,
  type ElementDeclaration,
  type Particle,
} from '../grammar/components.js';
import { contentOf, endsInWildcard, holdsOpenContent, isOneList } from './content.js';
import { documentationOf } from './documentation.js';
import { Fields, type Classes, type UnnamedField } from './fields.js';
import {
  canAdd,
  canOverride,
  covers,
  declareFields,
  dropsPreset,
  isSame,
  NOTHING,
  type Bound,
} from './inherit.js';
import { slotsOf, wholeSlot, type Slot } from './layout.js';
import type { Selection } from './select.js';
import { call, ClassSpec, Lazy, Props, type Expr, type Spec } from './spec.js';
import { Values } from './values.js';

/** Makes the planner of simple types, which hands each constant that it plans to `add`. */
export type MakeValues = (add: (spec: Spec) => void) => Values;

/** Plans one class for each complex type. */
export class Planner implements Classes {
  readonly specs: Spec[] = [];
  readonly values: Values;
  private readonly classes = new Map<ComplexDefinition, ClassSpec>();
  private readonly bound = new Map<ComplexDefinition, Bound>();
  private readonly nilTypes = new Set<ComplexDefinition>();

  constructor(
    private readonly selection: Selection,
    /** Whether any schema has a namespace, so that a class in none must say so. */
    private readonly usesNamespaces: boolean,
    makeValues: MakeValues = (add) => new Values(add),
  ) {
    this.values = makeValues((spec) => this.specs.push(spec));
    for (const { nillable, type } of selection.elements) {
      const hasAttributes =
        type.kind === 'complex' &&
        type !== ANY_TYPE &&
        (type.attributes.length > 0 || type.anyAttribute || requiresXsi(type, 'nil'));
      if (nillable && hasAttributes) this.nilTypes.add(type);
    }
  }

  classOf(type: ComplexDefinition): ClassSpec {
    let spec = this.classes.get(type);
    if (!spec) {
      const base = baseOf(type);
      spec = new ClassSpec(type.hint, type.namespace);
      spec.base = base && this.classOf(base);
      spec.abstract = type.abstract;
      spec.doc =
        type === ANY_TYPE ? 'An element that may hold anything.' : documentationOf(type.syntax);
      this.classes.set(type, spec);
      this.specs.push(spec);
    }
    return spec;
  }

  bindsNil(type: ComplexDefinition | undefined): boolean {
    return type !== undefined && (this.nilTypes.has(type) || this.bindsNil(baseOf(type)));
  }

  /** A namespace for a class's decorator, unless saying it would be noise. */
  namespaceOption(namespace: string): string | undefined {
    return this.usesNamespaces ? namespace : undefined;
  }

  /** Gives a type's class its fields, after those of its base. */
  fill(type: ComplexDefinition): Bound {
    let bound = this.bound.get(type);
    if (!bound) this.bound.set(type, (bound = this.plan(type)));
    return bound;
  }

  private plan(type: ComplexDefinition): Bound {
    const spec = this.classOf(type);
    const parent = baseOf(type);
    const base = parent ? this.fill(parent) : NOTHING;
    const unqualified = isUnqualified(type);
    const fields = new Fields(this, type.namespace, unqualified ? '' : type.namespace, type);
    const named = this.attributesAndText(type, fields);
    const changed = named.filter(
      (unnamed) =>
        !base.fields.has(unnamed.role) || !isSame(unnamed, base.fields.get(unnamed.role)!),
    );
    const added = parent && this.addedSlots(type, base);
    const fits = changed.every(
      (unnamed) =>
        !base.fields.has(unnamed.role) || canOverride(unnamed, base.fields.get(unnamed.role)!),
    );
    const inherits = added !== undefined && fits && !dropsPreset(type);
    const slots = inherits ? added : this.allSlots(type);
    const content = slots.flatMap(
      (slot) => this.contentField(slot, type, fields, unqualified) ?? [],
    );
    const declared = declareFields(spec, base, inherits, [
      ...(inherits ? changed : named),
      ...content,
    ]);
    if (parent && !inherits)
      spec.doc = [
        spec.doc,
        'It has content of its own: inherited fields that it does not declare again stay unset.',
      ]
        .filter(Boolean)
        .join('\n\n');
    this.markType(spec, type, {
      elementForm: unqualified ? 'unqualified' : undefined,
      inheritFields: parent && !inherits ? false : undefined,
    });
    return {
      ...declared,
      slots: inherits ? [...base.slots, ...slots] : slots,
      mixed: type.mixed || (inherits && base.mixed),
    };
  }

  /** The fields for attributes and text, which a subclass can declare again one by one. */
  private attributesAndText(type: ComplexDefinition, fields: Fields): UnnamedField[] {
    const nil = this.bindsNil(type);
    return [
      ...type.attributes.map((use) => fields.attribute(use)),
      ...(nil ? [fields.xsi('nil')] : []),
      ...(type === ANY_TYPE || requiresXsi(type, 'type') ? [fields.xsi('type')] : []),
      ...(type.anyAttribute ? [fields.anyAttribute(type.anyAttribute)] : []),
      ...(type.text ? [fields.text(type.text, nil)] : []),
    ];
  }

  /** The slots that a type adds to its base's, or `undefined` if it cannot use those. */
  private addedSlots(type: ComplexDefinition, base: Bound): Slot[] | undefined {
    const hasText = base.fields.has('#text');
    if (type.text || hasText) return type.text && hasText ? [] : undefined;
    const content = contentOf(type);
    const within = (slots: readonly Slot[]): Slot[] | undefined =>
      covers(base, slots) && holdsOpenContent(base, type) ? [] : undefined;
    if (base.mixed || (!type.mixed && base.slots[0]?.whole))
      return within([wholeSlot(content ? [content] : [])]);
    if (isOneList(type)) return base.slots.length === 0 ? this.allSlots(type) : undefined;
    const keepsFields = baseOf(type)!.openContent !== undefined && !type.added;
    if (type.derivation === 'restriction' || keepsFields) return within(slotsOf(content));
    if (endsInWildcard(base, type)) return undefined;
    const added = slotsOf(contentOf(type, 'added'));
    return canAdd(base, added) ? added : undefined;
  }

  private allSlots(type: ComplexDefinition): Slot[] {
    if (!isOneList(type)) return slotsOf(contentOf(type));
    // All the content is one list, so the base's must already have room for what extensions add.
    const family = (at: ComplexDefinition): Particle[] => [
      ...[contentOf(at) ?? []].flat(),
      ...(this.selection.derived.get(at) ?? [])
        .filter(
          (each) =>
            at !== ANY_TYPE && each.derivation === 'extension' && this.selection.types.has(each),
        )
        .flatMap(family),
    ];
    return [wholeSlot(family(type))];
  }

  private contentField(
    slot: Slot,
    type: ComplexDefinition,
    fields: Fields,
    unqualified: boolean,
  ): UnnamedField | undefined {
    const { sequence, leaves } = slot;
    if (!sequence) return fields.slot(slot, type.mixed);
    const first = leaves[0]!.term as ElementDeclaration;
    const spec = new ClassSpec(`${type.hint} ${first.name.local}-group`, type.namespace);
    const unnamedFields = slotsOf({ ...sequence, min: 1, max: 1 }).flatMap(
      (each) => fields.slot(each, false) ?? [],
    );
    declareFields(spec, NOTHING, false, unnamedFields);
    spec.doc = documentationOf(sequence.syntax);
    spec.decorators = [
      call(
        'XmlType',
        new Props(
          { elementForm: unqualified ? 'unqualified' : undefined },
          this.namespaceOption(type.namespace),
        ),
      ),
    ];
    this.specs.push(spec);
    return fields.group(
      { min: slot.min === 0 ? 0 : sequence.min, max: sequence.max },
      spec,
      first.name,
    );
  }

  private markType(spec: ClassSpec, type: ComplexDefinition, options: Record<string, Expr>): void {
    // Subtypes in other modules are left to the context: naming them here would make an import cycle.
    const subtypes = (type === ANY_TYPE ? [] : (this.selection.derived.get(type) ?? []))
      .filter((each) => each.namespace === type.namespace && this.selection.types.has(each))
      .map((each) => this.classOf(each));
    const props = new Props(
      {
        ...options,
        abstract: type.abstract || undefined,
        subtypes: subtypes.length > 0 ? new Lazy(subtypes) : undefined,
      },
      type === ANY_TYPE ? XS_NS : this.namespaceOption(type.namespace),
    );
    const name = type.name ?? type.label;
    spec.decorators.push(name ? call('XmlType', name.local, props) : call('XmlType', props));
  }
}

function baseOf({ base }: ComplexDefinition): ComplexDefinition | undefined {
  return base?.kind === 'complex' && base !== ANY_TYPE ? base : undefined;
}

/** Writing leaves out an `xsi:` attribute that says nothing new, unless a field holds it. */
function requiresXsi({ xsiAttributes = [] }: ComplexDefinition, local: string): boolean {
  return xsiAttributes.some(({ name, required }) => required && name.local === local);
}

function isUnqualified({ particle, namespace }: ComplexDefinition): boolean {
  const names = leavesOf(particle).flatMap(({ term }) =>
    term.kind === 'element' ? [term.name.namespace] : [],
  );
  return (
    namespace !== '' &&
    names.filter((each) => each === '').length > names.filter((each) => each === namespace).length
  );
}
