import { isEncoding } from '../../schema/wsdl/type-names.js';
import { COPY_COST, type Cursor } from '../../xml/cursor.js';
import { quote, XmlBindingError, type XmlErrorCode, type XmlPosition } from '../../xml/errors.js';
import { limitError } from '../../xml/limits.js';
import { trim } from '../../xml/strings.js';
import { attributeOf, isElement, type Recorded } from '../styles/recording.js';
import { attributeIn } from './names.js';

export function idOf(node: Recorded): string | undefined {
  return attributeIn(node, isEncoding, 'id') ?? attributeOf(node, '', 'id');
}

/** The id that an element refers to: by `href` in SOAP 1.1, and by `ref` in 1.2, where PHP adds a `#` too. */
function referenceOf(node: Recorded): string | undefined {
  const ref = attributeIn(node, isEncoding, 'ref');
  if (ref !== undefined) return trim(ref).replace(/^#/, '');
  const href = trim(attributeOf(node, '', 'href') ?? '');
  return href.startsWith('#') ? href.slice(1) : undefined;
}

/** The values of one envelope that have ids, and the cost of copying them. */
export class References {
  /** `null` for an id that several elements have. */
  private readonly targets = new Map<string, Recorded | null>();
  private readonly wanted = new Set<string>();
  private readonly open = new Set<Recorded>();
  private spent = 0;

  constructor(
    envelope: Recorded,
    private readonly cursor: Cursor,
  ) {
    const pending = [envelope];
    for (let node = pending.pop(); node; node = pending.pop()) {
      // A large array is mostly leaves with no attributes, which need no place on the stack.
      for (const child of node.children)
        if (isElement(child) && (child.attributes.length > 0 || child.children.some(isElement)))
          pending.push(child);
      const [id, reference] = [idOf(node), referenceOf(node)];
      cursor.checkKey(id, this.targets);
      cursor.checkKey(reference, this.wanted);
      if (id !== undefined) this.targets.set(id, this.targets.has(id) ? null : node);
      if (reference !== undefined) this.wanted.add(reference);
    }
  }

  isTarget(node: Recorded): boolean {
    const id = idOf(node);
    return id !== undefined && this.wanted.has(id);
  }

  /** Whether an element refers to one that exists. In content of no known type, any other `href` is just an attribute. */
  leadsSomewhere(node: Recorded): boolean {
    const reference = referenceOf(node);
    return reference !== undefined && this.targets.has(reference);
  }

  /** The element that holds an accessor's value. */
  follow(accessor: Recorded): Recorded {
    let node = accessor;
    for (let id = referenceOf(node), steps = 0; id !== undefined; id = referenceOf(node)) {
      const target = this.targets.get(id);
      if (target === null)
        this.fail('DUPLICATE_KEY', `Several elements have the id ${quote(id)}`, accessor);
      if (!target) this.fail('DANGLING_REFERENCE', `No element has the id ${quote(id)}`, accessor);
      if (this.open.has(target) || steps > this.targets.size)
        this.fail(
          'CYCLE',
          `The value with the id ${quote(id)} contains itself, and a cycle cannot be read into classes`,
          accessor,
        );
      if (steps++ > 0) this.charge(COPY_COST + id.length, accessor);
      node = target;
    }
    return node;
  }

  /** Pays for reading an element, unless this is the first time. */
  use(node: Recorded): void {
    if (!node.used) return void (node.used = true);
    let size = COPY_COST + node.local.length;
    for (const { local, value } of node.attributes) size += local.length + value.length;
    size += COPY_COST * Object.keys({ ...node.namespaces, ...node.mentions }).length;
    for (const child of node.children)
      size += typeof child === 'string' ? child.length : 'type' in child ? lengthOf(child) : 1;
    this.charge(size, node);
  }

  /** Pays for what the message stands for but does not hold. */
  charge(size: number, node: Recorded): void {
    const { limits } = this.cursor;
    if ((this.spent += size) <= limits.maxRepetition) return;
    const what = 'The references and sparse arrays of the message stand for too much';
    throw limitError(what, 'maxRepetition', limits, this.placeOf(node));
  }

  /** The content of an element, during which a reference to that element is a cycle. */
  inside<T>(node: Recorded, content: Iterable<T>): Iterable<T> {
    return this.wanted.size > 0 && this.isTarget(node) ? this.watching(node, content) : content;
  }

  private *watching<T>(node: Recorded, content: Iterable<T>): Generator<T> {
    this.open.add(node);
    yield* content;
    this.open.delete(node);
  }

  placeOf({ line, column }: Recorded): XmlPosition {
    return this.cursor.here(line, column);
  }

  fail(code: XmlErrorCode, reason: string, node: Recorded): never {
    throw new XmlBindingError(code, `<${node.local}>: ${reason}`, this.placeOf(node));
  }
}

function lengthOf(event: object): number {
  return COPY_COST + Object.values(event).join('').length;
}
