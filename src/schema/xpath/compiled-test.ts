import type { ParseContext } from '../../values/simple-type.js';
import { quote } from '../../xml/errors.js';
import { collapse } from '../../xml/strings.js';
import type { SimpleDefinition, Test } from '../grammar/components.js';
import type { StaticContext } from '../grammar/expressions.js';
import { FACADE, valueNode, type Node } from './nodes.js';
import type { Reach } from './reach.js';
import { HOLDER, rewrite } from './rewrite.js';
import { parse, type Library } from './syntax.js';

/** A test is shown whole up to this length, as the reader must find it in the schema. */
const MAX_SHOWN = 300;

/** The `test` of an assertion or an alternative. fontoxpath compiles its code once, and keeps it by that. */
export class CompiledTest implements Test {
  readonly reach: Reach;
  private readonly code: string;
  private readonly options: { namespaceResolver: (prefix: string) => string | null };

  constructor(
    private readonly library: Library,
    private readonly text: string,
    context: StaticContext,
  ) {
    const syntax = parse(library, text);
    if (typeof syntax === 'string') context.fail(syntax);
    const { code, prefixes, reach } = rewrite(syntax, context);
    this.code = code;
    this.reach = reach;
    this.options = { namespaceResolver: (prefix) => prefixes.get(prefix) ?? null };
  }

  /** `true` if it holds. An error counts as false, and gives its reason. */
  verdictOn(element: Node | null, holder: Node | null): boolean | string {
    try {
      const { code, options } = this;
      return this.library.evaluateXPathToBoolean(
        code,
        element,
        FACADE,
        { [HOLDER]: holder },
        options,
      );
    } catch (error) {
      // The message of an extension's error comes after a line that names the extension.
      const [first, second] = String((error as Error).message).split('\n');
      return first!.endsWith('raised:') ? second! : first!;
    }
  }

  /** Says how a node fails it, if it does. */
  failureOn(element: Node | null, holder: Node | null): string | undefined {
    const verdict = this.verdictOn(element, holder);
    if (verdict === true) return undefined;
    const text = collapse(this.text);
    const shown = JSON.stringify(text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text);
    const why = verdict === false ? '' : `, which gives the error ${quote(verdict)}`;
    return `fails the assertion ${shown}${why}`;
  }

  failureOf(type: SimpleDefinition, text: string, context: ParseContext): string | undefined {
    return this.failureOn(null, valueNode(type, text, context));
  }
}
