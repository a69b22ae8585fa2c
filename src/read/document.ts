import { NameTable } from '../machine/name-table.js';
import { modelOf } from '../model/describe-class.js';
import { remember } from '../model/facts.js';
import type { Class } from '../model/types.js';
import type { NodePlan } from '../plan/plan.js';
import { rootName, rootNode } from '../plan/root.js';
import { Cursor } from '../xml/cursor.js';
import { XmlBindingError } from '../xml/errors.js';
import { HTML_HINT } from '../xml/input/diagnose.js';
import type { Input } from '../xml/input/input.js';
import type { Reading } from '../xml/input/pump.js';
import { showName, type QName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import type { Sink } from '../xml/sink.js';
import { FragmentContent } from './fragment.js';
import type { DocumentOptions } from './options.js';
import { ReadSession, type ReadSetup } from './session.js';
import { TopState } from './top.js';

/** The reading of one document into one instance. */
export class DocumentReading<T> implements Reading<T> {
  readonly cursor: Cursor;
  readonly sink: Sink;
  readonly keepSource: boolean;
  private readonly session: ReadSession;
  private readonly expected: NodePlan | undefined;
  private readonly fragment: FragmentContent | undefined;
  private result: object | null | undefined;
  private started = false;

  constructor(
    setup: ReadSetup,
    private readonly type: Class | undefined,
    readonly options: DocumentOptions,
  ) {
    const { registry } = setup;
    this.cursor = new Cursor(options);
    const session = (this.session = new ReadSession(this.cursor, setup, options, 'document'));
    const given =
      options.rootName ??
      (type && options.fragment && !rootName(type, undefined) ? '_' : undefined);
    this.expected = type && rootNode(registry, type, given);
    if (options.rootName && !options.fragment) session.topClass = type;
    const top = new TopState(
      session,
      (name) => this.choose(name),
      (instance) => (this.result = instance),
    );
    let sink: Sink = top.runner();
    if (options.fragment && this.expected) {
      sink = this.fragment = new FragmentContent(session, this.expected, top.runner());
    }
    this.keepSource = session.extension?.needsSource === true;
    this.sink = session.sinkFor(sink);
  }

  finish(input: Input): T {
    this.fragment?.end();
    this.session.extension?.finish?.(input);
    this.session.faults.finish();
    const { xmlVersion } = this.cursor;
    if (this.result && xmlVersion) remember(this.result).xmlVersion = xmlVersion;
    if (this.result) return this.result as T;
    const why =
      this.result === null
        ? 'is nil'
        : this.started
          ? 'has no class that can be made'
          : 'is missing';
    throw new XmlBindingError(
      'WRONG_ROOT',
      `There is no instance to give: the root element ${why}`,
    );
  }

  recover(error: unknown): never {
    return this.session.faults.abort(error);
  }

  private choose(name: Name): NodePlan {
    const { expected, session } = this;
    if (this.started) {
      const reason = `<${showName(name)}> is a second root. Read a run of them with unmarshalEach`;
      throw new XmlBindingError('WRONG_ROOT', reason, this.cursor.position());
    }
    this.started = true;
    if (expected?.name.local === name.local && expected.name.namespace === name.namespace)
      return expected;
    const roots = this.roots();
    const type = session.find(roots, name);
    if (!type) throw wrongRoot(name, roots, this.type, this.cursor);
    return type === this.type ? expected! : rootNode(session.registry, type, undefined);
  }

  /** The class itself, and those of its subtypes that have roots of their own. */
  private roots(): NameTable<Class> {
    const { type, expected } = this;
    const { registry } = this.session;
    if (!type) return registry.roots;
    const roots = new NameTable<Class>();
    roots.add(expected!.name, type);
    for (const subtype of this.options.rootName ? [] : registry.familyOf(type)) {
      const name = rootName(subtype, undefined);
      if (name && !roots.get(name)) roots.add(name, subtype);
    }
    return roots;
  }
}

function wrongRoot(
  found: QName,
  roots: NameTable<Class>,
  type: Class | undefined,
  cursor: Cursor,
): Error {
  const { entries } = roots;
  const near = entries.find(({ local }) => local.toLowerCase() === found.local.toLowerCase());
  const shown = entries.length > 8 && near ? [near] : entries.slice(0, 8);
  const describe = (name: QName): string =>
    near && name.namespace === '' ? `${showName(name)} in no namespace` : showName(name);
  const expected =
    shown.map(describe).join(' or ') + (entries.length > shown.length ? ' or others' : '');
  let hint = found.local.toLowerCase() === 'html' ? `. ${HTML_HINT}` : '';
  if (near && near.namespace !== found.namespace) {
    hint = '. Set the namespace in @XmlRoot, or pass namespaceAliases or ignoreNamespaces';
  } else if (near) hint = '. Change the name in @XmlRoot, or pass ignoreCase';
  const who = type ? modelOf(type).name : 'The context';
  const reason = `${who} expects the root element ${expected || '(none is known)'}, but the document has ${describe(found)}${hint}`;
  return new XmlBindingError('WRONG_ROOT', reason, cursor.position());
}
