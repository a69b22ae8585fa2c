import type * as library from './library.js';

export type Library = Pick<
  typeof library,
  | 'createTypedValueFactory'
  | 'evaluateXPathToBoolean'
  | 'parseScript'
  | 'registerCustomXPathFunction'
>;

/** A part of a parsed expression: an element of XQueryX, the form in which fontoxpath gives it. */
export class Syntax {
  readonly parts: Syntax[] = [];
  text = '';
  prefix = '';
  /** Whether it is a name with its namespace spelled out, which only later versions of XPath allow. */
  expanded = false;

  constructor(readonly tag: string) {}

  part(tag: string): Syntax | undefined {
    return this.parts.find((part) => part.tag === tag);
  }

  /** The expression that a part with this tag wraps. */
  inside(tag: string): Syntax {
    return this.part(tag)!.parts[0]!;
  }
}

const localOf = (name: string): string => name.slice(name.indexOf(':') + 1);

const FACTORY = {
  createElementNS: (_: string, name: string) => new Syntax(localOf(name)),
  createTextNode: (text: string) => text,
  createComment: () => '',
};

const WRITER = {
  insertBefore(parent: Syntax, child: Syntax | string): void {
    if (typeof child === 'string') parent.text += child;
    else parent.parts.push(child);
  },
  setAttributeNS(part: Syntax, _: string, name: string, value: string): void {
    if (localOf(name) === 'prefix') part.prefix = value;
    if (localOf(name) === 'URI') part.expanded = true;
  },
};

/** Parses an expression, or says why it cannot be. */
export function parse({ parseScript }: Library, text: string): Syntax | string {
  try {
    const module = parseScript(text, { annotateAst: false }, FACTORY, WRITER) as Syntax;
    const main = module.part('mainModule');
    if (main && !main.part('prolog')) return main.inside('queryBody');
    return 'it is XQuery';
  } catch (error) {
    const { position } = error as { position?: { start: { offset: number } } };
    return `its syntax is wrong${position ? ` at character ${position.start.offset + 1}` : ''}`;
  }
}
