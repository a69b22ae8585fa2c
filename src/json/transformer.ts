import { TransformationType, type ClassTransformOptions } from 'class-transformer';
import { transformerStores } from '../model/transformer-storage.js';
import type { Class } from '../model/types.js';

interface Conditions {
  readonly groups?: readonly string[];
  readonly since?: number;
  readonly until?: number;
}

/** What class-transformer's decorators say about the properties of a class, in one direction. */
export class TransformerRules {
  private readonly direction: TransformationType;

  constructor(
    private readonly options: ClassTransformOptions,
    toPlain: boolean,
  ) {
    this.direction = toPlain
      ? TransformationType.CLASS_TO_PLAIN
      : TransformationType.PLAIN_TO_CLASS;
  }

  /** The properties that `@Expose` names, getters among them. */
  exposed(type: Class): string[] {
    if (this.options.ignoreDecorators) return [];
    return transformerStores.flatMap((store) => store.getExposedProperties(type, this.direction));
  }

  /** A property's name in JSON, or `undefined` if it is left out. */
  nameOf(type: Class, key: string, bound: boolean): string | undefined {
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
    const found = transformerStores
      .flatMap((store) =>
        options.ignoreDecorators ? [] : store.findTransformMetadatas(type, key, direction),
      )
      .filter((metadata) => this.applies(metadata.options));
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

  private applies({ groups, since, until }: Conditions = {}): boolean {
    const { version, groups: active = [] } = this.options;
    if (groups?.length && !groups.some((group) => active.includes(group))) return false;
    return (
      version === undefined || (version >= (since ?? -Infinity) && version < (until ?? Infinity))
    );
  }
}
