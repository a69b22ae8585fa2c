import { XmlBindingError, type XmlErrorCode } from '../xml/errors.js';

/** Where a value stands in the literal given to `build`, for errors. */
export class Place {
  constructor(
    /** The class or the field that the value is for. */
    readonly label: string,
    private readonly parent?: Place,
    private readonly step?: string | number,
  ) {}

  /** The keys and indexes that lead here, such as `/lines/0/price`. */
  get path(): string {
    let path = '';
    for (let { parent, step } = this as Place; parent; { parent, step } = parent)
      path = `/${step}${path}`;
    return path;
  }

  at(step: string | number, label = this.label): Place {
    return new Place(label, this, step);
  }

  error(code: XmlErrorCode, problem: string): XmlBindingError {
    return new XmlBindingError(code, `${this.label}: ${problem}`, { path: this.path });
  }
}

/** Some names for a message, which stays short however many there are. */
export function listed(names: readonly string[], word: 'and' | 'or'): string {
  if (names.length > 8) return `${names.slice(0, 7).join(', ')} ${word} ${names.length - 7} more`;
  return names.length < 2
    ? names.join('')
    : `${names.slice(0, -1).join(', ')} ${word} ${names.at(-1)}`;
}
