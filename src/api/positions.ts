import { factsOf, remember, type Places } from '../model/facts.js';
import type { Binding } from '../plan/plan.js';
import type { OpenInstance, ReadExtension } from '../read/extension.js';
import type { Cursor } from '../xml/cursor.js';
import type { XmlPosition } from '../xml/errors.js';
import type { Attributes } from '../xml/sink.js';

/** Notes where each instance and field is read. */
export class PositionRecorder implements ReadExtension {
  private readonly open = new Map<OpenInstance, Places>();

  constructor(private readonly cursor: Cursor) {}

  attribute(
    owner: OpenInstance,
    binding: Binding,
    _value: unknown,
    { names }: Attributes,
    index: number,
  ): void {
    if (binding.kind === 'attribute') this.note(owner, binding, names[index]!.qname);
  }

  value(owner: OpenInstance, binding: Binding): void {
    this.note(owner, binding, undefined);
  }

  instance(owner: OpenInstance, instance: object): void {
    const places: Places = this.open.get(owner) ?? new Map<never, never>();
    this.open.delete(owner);
    // An item of a group has no element, and starts with its first field.
    const [first] = owner.node ? [] : places.values();
    remember(instance).places = places.set(undefined, [first?.[0] ?? this.cursor.element]);
  }

  private note(
    owner: OpenInstance,
    { field: { key } }: Binding,
    attribute: string | undefined,
  ): void {
    if (!this.open.has(owner)) this.open.set(owner, new Map());
    const places = this.open.get(owner)!;
    if (!places.has(key)) places.set(key, [this.cursor.element, attribute]);
  }
}

/** Where an instance, or the first value of one of its fields, was read with `positions: true`. */
export function positionOf<T extends object>(
  instance: T,
  field?: keyof T & string,
): XmlPosition | undefined {
  const [element, attribute] = factsOf(instance)?.places?.get(field) ?? [];
  return element?.position(attribute);
}
