import type { NodePlan } from '../plan/plan.js';
import { quote } from '../xml/errors.js';
import { XSI_NS } from '../xml/names.js';
import { parseNil } from '../xml/nil.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { isBlank } from '../xml/strings.js';
import { REFUSED, type Receiver } from './pending-instance.js';
import type { ReadSession } from './session.js';

/** The inside of an `xsi:nil` element, which must be empty. */
export class NilContent implements Sink {
  private filled = false;

  constructor(
    private readonly session: ReadSession,
    private readonly node: NodePlan,
    private readonly key: string | undefined,
  ) {}

  startElement(): void {
    this.filled = true;
  }

  endElement(): void {}

  text(text: string): void {
    this.filled ||= !isBlank(text);
  }

  misc(): void {}

  deliver(receiver: Receiver): void {
    const { binding, model } = this.node;
    const { label } = binding;
    if (this.filled) {
      this.session.faults.invalid(
        'UNEXPECTED_CONTENT',
        `${label}: the element is nil, and yet has content`,
      );
    }
    // `required` promises a value, and only `nillable` says that null is one.
    const refused = binding.min > 0 && !model.nillable;
    if (refused) {
      this.session.faults.invalid(
        'MISSING_REQUIRED',
        `${label}: it is required, but nil. Add nillable: true to allow that`,
      );
    }
    receiver.put(binding, refused ? REFUSED : null, model.tag ?? '*', this.key);
  }
}

/** Whether a start tag says `xsi:nil="true"`. A value that is no boolean is reported. */
export function isNil(session: ReadSession, label: string, attributes: Attributes): boolean {
  const text = attributes.qualified ? attributes.get(XSI_NS, 'nil') : undefined;
  if (text === undefined) return false;
  const nil = parseNil(text, true);
  if (nil === undefined)
    session.faults.invalid(
      'INVALID_VALUE',
      `${label}: xsi:nil must be true or false, not ${quote(text)}`,
    );
  return nil === true;
}
