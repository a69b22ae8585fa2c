import { TransformationType, type ClassTransformOptions } from 'class-transformer';
import { findTransformerStores } from '../model/transformer-storage.js';
import type { Class } from '../model/types.js';

interface Conditions {
  readonly groups?: readonly string[];
  readonly since?: number;
  readonly until?: number;
}

const transformerStores = /* @__PURE__ */ findTransformerStores();

type Transforms = ReturnType<(typeof transformerStores)[number]['findTransformMetadatas']>;

/** What has been found out about a class. class-transformer searches its ancestors on each question. */
interface Answers {
  readonly exposed: readonly string[];
  readonly boundNames: Map<string, string | undefined>;
  readonly transforms: Map<string, Transforms>;
}

/** What class-transformer's decorators say about the properties of a class, in one direction. */
export class TransformerRules {
  private readonly direction: TransformationType;
  private readonly answers = new Map<Class, Answers>();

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

  /** A property's name in JSON, or `undefined` if it is left out. */
  nameOf(type: Class, key: string, bound: boolean): string | undefined {
    if (!bound) return this.findName(type, key, false);
    const { boundNames } = this.about(type);
    if (!boundNames.has(key)) boundNames.set(key, this.findName(type, key, true));
    return boundNames.get(key);
  }

  private findName(type: Class, key: string, bound: boolean): string | undefined {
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

  /** The `@Transform` functions of a property as one, if it has any. */
  transform(type: Class, key: string, obj: object): ((value: unknown) => unknown) | undefined {
    const { options, direction } = this;
    const { transforms } = this.about(type);
    if (!transforms.has(key)) {
      const all = this.stores.flatMap((store) =>
        store.findTransformMetadatas(type, key, direction),
      );
      transforms.set(
        key,
        all.filter((metadata) => this.applies(metadata.options)),
      );
    }
    const found = transforms.get(key)!;
    if (found.length === 0) return undefined;
    return (first) =>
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
      this.answers.set(type, { exposed, boundNames: new Map(), transforms: new Map() });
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
