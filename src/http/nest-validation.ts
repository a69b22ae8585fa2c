// ValidationPipe rebuilds a body with class-transformer, which is made for JSON: it empties typed
// arrays and maps, drops subtypes, and follows references for ever. A pipe is told nothing about the
// request and no decorator can replace a global one, so its `transform` is wrapped. For any value
// but one of our bodies, the wrapper only calls the original.

import { ValidationPipe, type ArgumentMetadata } from '@nestjs/common';
import type { ClassTransformOptions } from 'class-transformer';
import { TransformerRules } from '../json/transformer.js';
import type { Plain } from '../json/walk.js';
import type { Class } from '../model/types.js';
import { isInstance } from './json-answer.js';

/** The members that ValidationPipe offers its subclasses. */
interface Pipe {
  transform: (this: Pipe, value: unknown, metadata: ArgumentMetadata) => Promise<unknown>;
  toValidate(metadata: ArgumentMetadata): boolean;
  validate(object: object, options?: object): unknown;
  expectedType?: ArgumentMetadata['metatype'];
  isTransformEnabled?: boolean;
  transformOptions?: ClassTransformOptions;
  validatorOptions?: object;
}

let bodies: WeakSet<object> | undefined;

/** The instances in a body, each once, and children before their parents. */
function instancesIn(body: object): object[] {
  const found = new Set<object>([body]);
  for (const each of found) {
    const held = each instanceof Map || each instanceof Set ? each.values() : Object.values(each);
    for (const item of held as Iterable<unknown>)
      if (typeof item === 'object' && item !== null && !ArrayBuffer.isView(item)) found.add(item);
  }
  return [...found].filter(isInstance).reverse();
}

/** Applies `@Transform`, `@Exclude` and `@Expose` to a body itself. Gives the function that undoes that. */
function transformInPlace(body: object, options: ClassTransformOptions = {}): () => void {
  const rules = new TransformerRules(options, false);
  const changes: [instance: object, key: string, old: unknown][] = [];
  for (const instance of instancesIn(body)) {
    const type = instance.constructor as Class;
    let fresh: Plain | undefined;
    for (const key of new Set([...Object.keys(instance), ...rules.exposed(type)])) {
      const old = (instance as Plain)[key];
      const excluded = rules.nameOf(type, key) === undefined;
      const transform = rules.transform(type, key);
      // What a sender may not set is as the constructor leaves it.
      const value = excluded
        ? (fresh ??= new (type as new () => Plain)())[key]
        : transform
          ? transform(old, instance)
          : old;
      if (!Object.is(value, old) && Reflect.set(instance, key, value))
        changes.push([instance, key, old]);
    }
  }
  return () => changes.forEach(([instance, key, old]) => Reflect.set(instance, key, old));
}

function wrapTransform(ours: WeakSet<object>): void {
  const prototype = ValidationPipe.prototype as unknown as Pipe;
  const original = prototype.transform;
  class Nothing {}
  prototype.transform = async function (value, metadata) {
    const body = value as object;
    const metatype = this.expectedType ?? metadata.metatype;
    if (!ours.has(body) || !metatype || !this.toValidate({ ...metadata, metatype }))
      return original.call(this, value, metadata);
    const undo = transformInPlace(body, this.transformOptions);
    // The pipe rebuilds an empty object, judges the body in its place, and words the errors as ever.
    const judge = Object.create(this) as Pipe;
    judge.expectedType = Nothing;
    judge.validate = (_empty, options) => this.validate(body, options);
    await original.call(judge, {}, metadata);
    // Nest also hands on what it transformed if it has any option for the validator, such as `whitelist`.
    if (!this.isTransformEnabled && Object.keys(this.validatorOptions ?? {}).length < 2) undo();
    return body;
  };
}

/** Makes every ValidationPipe judge this instance, and hand it on, in place of a copy. */
export function validateInPlace<T extends object>(body: T): T {
  if (!bodies) wrapTransform((bodies = new WeakSet()));
  bodies.add(body);
  return body;
}
