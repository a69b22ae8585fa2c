import { className, isAnnotated } from '../model/declarations.js';
import { modelOf } from '../model/describe-class.js';
import type { Class } from '../model/types.js';
import { invalid, wrongType } from '../values/simple-type.js';
import { describe, quote, XmlBindingError } from '../xml/errors.js';

/** The id of an instance, or of a plain object that stands for one. */
export function idOf(value: unknown, target: Class): string {
  if (typeof value !== 'object' || value === null)
    return wrongType(value, `an instance of ${className(target)}`);
  const annotated = isAnnotated(value.constructor);
  if (annotated && !(value instanceof target))
    wrongType(value, `an instance of ${className(target)}`);
  const field = modelOf(annotated ? (value.constructor as Class) : target).fields.find(
    ({ id }) => id,
  );
  const id = field?.get(value);
  if (typeof id === 'string' && id !== '') return id;
  return invalid(`${describe(value)} has no id to refer to it by`);
}

/** Checks that the references being written will resolve when they are read. */
export class WrittenIds {
  private readonly defined = new Set<string>();
  private readonly awaited = new Map<string, { label: string; path: string }>();

  define(id: string): void {
    if (this.defined.has(id))
      throw new XmlBindingError('DUPLICATE_KEY', `the id ${quote(id)} is used twice`);
    this.defined.add(id);
    this.awaited.delete(id);
  }

  refer(id: string, where: () => { label: string; path: string }): void {
    if (!this.defined.has(id) && !this.awaited.has(id)) this.awaited.set(id, where());
  }

  finish(): void {
    for (const [id, { label, path }] of this.awaited) {
      const reason = `${label}: it refers to the id ${quote(id)}, but no instance with that id was written`;
      throw new XmlBindingError('DANGLING_REFERENCE', reason, { path });
    }
  }
}
