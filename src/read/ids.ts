import { className } from '../model/declarations.js';
import { modelError } from '../model/model.js';
import type { Binding } from '../plan/plan.js';
import type { Reference } from '../plan/reference.js';
import type { Cursor, OpenElement } from '../xml/cursor.js';
import { describe, quote } from '../xml/errors.js';
import type { Faults } from './faults.js';

interface Deferred {
  readonly instance: object;
  readonly binding: Binding;
  readonly value: Reference | (Reference | null)[];
  readonly element: OpenElement | undefined;
}

/** The ids of one document or record, and the references that wait for them. */
export class Ids {
  private targets: Map<string, object> | undefined = undefined;
  private pending: Deferred[] | undefined = undefined;

  /** A record can also refer to what its header, `outer`, defines. */
  constructor(
    private readonly cursor: Cursor,
    private readonly faults: Faults,
    private readonly outer?: Ids,
  ) {}

  define(id: string, instance: object, { label }: Binding): void {
    this.cursor.checkKey(id, (this.targets ??= new Map()));
    if (!this.targets.has(id)) this.targets.set(id, instance);
    else this.faults.invalid('DUPLICATE_KEY', `${label}: the id ${quote(id)} is used twice`);
  }

  defer(instance: object, binding: Binding, value: unknown): void {
    const { element } = this.cursor;
    (this.pending ??= []).push({ instance, binding, value: value as Reference, element });
  }

  resolve(): void {
    for (const pending of this.pending ?? []) {
      const { instance, binding, value } = pending;
      const found = Array.isArray(value)
        ? value.map((each) => each && this.find(each, pending)).filter((each) => each !== undefined)
        : this.find(value, pending);
      if (found !== undefined) link(instance, binding, found);
    }
    this.pending = undefined;
  }

  private find({ id, target }: Reference, { binding, element }: Deferred): object | undefined {
    const found = this.targets?.get(id) ?? this.outer?.targets?.get(id);
    if (found instanceof target) return found;
    const problem = found
      ? `the id ${quote(id)} belongs to ${describe(found)}, not of ${className(target)}`
      : `nothing has the id ${quote(id)}`;
    const attribute = binding.kind === 'attribute' && binding.field.wrapper.length === 0;
    const at = element?.position(attribute ? binding.nodes[0]!.name.local : undefined);
    this.faults.invalid('DANGLING_REFERENCE', `${binding.label}: ${problem}`, at);
    return undefined;
  }
}

function link(instance: object, binding: Binding, target: unknown): void {
  try {
    binding.set(instance, target);
  } catch (error) {
    // A setter may work on a frozen instance, so only a failure shows that this one does not.
    if (Object.isExtensible(instance)) throw error;
    const problem = 'a reference is set when the document ends, but the instance is frozen by then';
    throw modelError(binding.label, `${problem}. Freeze it in afterUnmarshal`, error);
  }
}
