// A schema has thousands of classes, and a document uses a few dozen. Generated classes hold no
// mistakes to report early, so each is described and compiled when it is first needed.
import type { ClassModel } from '../../model/model.js';
import type { DeferFamily } from '../../plan/deferral.js';
import type { ClassFamily, ClassPlan } from '../../plan/plan.js';

type Fields = ClassModel['fields'];

class DeferredFields {
  // These can be set after the model is frozen.
  #fields: Fields | undefined;
  readonly #describe: () => Fields;

  constructor(describe: () => Fields) {
    this.#describe = describe;
  }

  get fields(): Fields {
    return (this.#fields ??= this.#describe());
  }
}

export function deferModel(rest: Omit<ClassModel, 'fields'>, fields: () => Fields): ClassModel {
  return Object.assign(new DeferredFields(fields), rest);
}

class DeferredFamily implements ClassFamily {
  private classPlan: ClassPlan | undefined = undefined;
  private family: ClassFamily | undefined = undefined;
  private discriminates: boolean | undefined = undefined;

  constructor(
    private readonly compileDeclared: () => ClassPlan,
    private readonly compileWhole: () => ClassFamily,
  ) {}

  get declared(): ClassPlan {
    return (this.classPlan ??= this.compileDeclared());
  }

  get discriminator(): ClassFamily['discriminator'] {
    // It is asked for at each element, so it must neither compile the subtypes nor fetch the model.
    this.discriminates ??= this.declared.model.discriminator !== undefined;
    return this.discriminates ? this.whole.discriminator : undefined;
  }

  get byType(): ClassFamily['byType'] {
    return this.whole.byType;
  }

  get byClass(): ClassFamily['byClass'] {
    return this.whole.byClass;
  }

  get byValue(): ClassFamily['byValue'] {
    return this.whole.byValue;
  }

  get shadowed(): ClassFamily['shadowed'] {
    return this.whole.shadowed;
  }

  private get whole(): ClassFamily {
    return (this.family ??= this.compileWhole());
  }
}

export const deferFamily: DeferFamily = (declared, whole) => new DeferredFamily(declared, whole);
