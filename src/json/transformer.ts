import { TransformationType, type ClassTransformOptions } from 'class-transformer';
import { findTransformerStores } from '../model/transformer-storage.js';
import type { Class } from '../model/types.js';
import type { Binding, ClassPlan } from '../plan/plan.js';

interface Conditions {
  readonly groups?: readonly string[];
  readonly since?: number;
  readonly until?: number;
}

const transformerStores = /* @__PURE__ */ findTransformerStores();

/** The `@Transform` functions of a property as one. `holder` has the property. */
export type Transform = (value: unknown, holder: object) => unknown;

/** What the decorators say about one property. */
export interface Property {
  readonly key: string;
  readonly binding: Binding | undefined;
  /** `Class.key`, for messages. */
  readonly label: string;
  /** Its name in JSON, or `undefined` if it is left out. */
  readonly name: string | undefined;
  readonly exposed: boolean;
  readonly transform: Transform | undefined;
}

/** The properties that XML binds in a class. */
export interface BoundProperties {
  readonly all: readonly Property[];
  readonly keys: ReadonlySet<string>;
  /** The keys, and the names that they have in JSON. */
  readonly names: ReadonlySet<string>;
}

/** What has been found out about a class. class-transformer searches its ancestors on each question. */
interface Answers {
  readonly exposed: readonly string[];
  readonly transforms: Map<string, Transform | undefined>;
}

/** What class-transformer's decorators say about the properties of a class, in one direction. */
export class TransformerRules {
  private readonly direction: TransformationType;
  private readonly answers = new Map<Class, Answers>();
  private readonly bound = new Map<ClassPlan, BoundProperties>();

  constructor(
    private readonly options: ClassTransformOptions,
    toPlain: boolean,
  ) {
    this.direction = toPlain
      ? TransformationType.CLASS_TO_PLAIN
      : TransformationType.PLAIN_TO_CLASS;
  }

  /** The properties that `@Expose` names, getters among them. */
  exposed(type: Class): readonly string[] {
    return this.about(type).exposed;
  }

  boundIn(classPlan: ClassPlan): BoundProperties {
    let bound = this.bound.get(classPlan);
    if (!bound) {
      const all = classPlan.bindings.map((each) => this.property(classPlan, each.field.key, each));
      const keys = new Set(all.map(({ key }) => key));
      const names = new Set(all.flatMap(({ key, name }) => [key, name ?? key]));
      this.bound.set(classPlan, (bound = { all, keys, names }));
    }
    return bound;
  }

  property({ model }: ClassPlan, key: string, binding?: Binding): Property {
    const { type } = model;
    return {
      key,
      binding,
      label: `${model.name}.${key}`,
      name: this.nameOf(type, key, binding !== undefined),
      exposed: this.exposed(type).includes(key),
      transform: this.transform(type, key),
    };
  }

  /** A property's name in JSON, or `undefined` if it is left out. */
  nameOf(type: Class, key: string, bound = false): string | undefined {
    const { options, direction } = this;
    if (options.excludePrefixes?.some((prefix) => key.startsWith(prefix))) return undefined;
    if (options.ignoreDecorators) return key;
    if (
      transformerStores.some((store) => store.getExcludedProperties(type, direction).includes(key))
    )
      return undefined;
    const expose = transformerStores
      .map((store) => store.findExposeMetadata(type, key))
      .find(Boolean);
    if (expose && !this.applies(expose.options)) return undefined;
    if (this.exposed(type).includes(key)) return expose?.options.name ?? key;
    const strategy = transformerStores
      .map((store) => store.getStrategy(type))
      .find((found) => found !== 'none');
    // A field that XML binds is no extraneous value, whether or not it is exposed.
    const closed =
      (strategy ?? options.strategy) === 'excludeAll' ||
      (options.excludeExtraneousValues && !bound);
    return closed ? undefined : key;
  }

  transform(type: Class, key: string): Transform | undefined {
    const { transforms } = this.about(type);
    if (!transforms.has(key)) transforms.set(key, this.findTransform(type, key));
    return transforms.get(key);
  }

  private findTransform(type: Class, key: string): Transform | undefined {
    const { options, direction } = this;
    const found = this.stores
      .flatMap((store) => store.findTransformMetadatas(type, key, direction))
      .filter((metadata) => this.applies(metadata.options));
    if (found.length === 0) return undefined;
    return (first, obj) =>
      found.reduce<unknown>(
        (value, { transformFn }) => transformFn({ value, key, obj, type: direction, options }),
        first,
      );
  }

  /** The class that `@Type` gives a property that XML does not bind. */
  typeOf(type: Class, key: string): unknown {
    return transformerStores
      .map((store) => store.findTypeMetadata(type, key))
      .find(Boolean)
      ?.typeFunction?.();
  }

  private get stores(): typeof transformerStores {
    return this.options.ignoreDecorators ? [] : transformerStores;
  }

  private about(type: Class): Answers {
    if (!this.answers.has(type)) {
      const exposed = this.stores.flatMap((store) =>
        store.getExposedProperties(type, this.direction),
      );
      this.answers.set(type, { exposed, transforms: new Map() });
    }
    return this.answers.get(type)!;
  }

  private applies({ groups, since, until }: Conditions = {}): boolean {
    const { version, groups: active = [] } = this.options;
    if (groups?.length && !groups.some((group) => active.includes(group))) return false;
    return (
      version === undefined || (version >= (since ?? -Infinity) && version < (until ?? Infinity))
    );
  }
}
