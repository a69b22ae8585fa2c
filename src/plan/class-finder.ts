import type { Class } from '../model/types.js';
import type { OpenElement } from '../xml/cursor.js';
import type { Name } from '../xml/scope.js';
import type { Container } from './plan.js';
import type { ClassFinder, NameMatching, Registry } from './registry.js';

/** What the model says of an element: its class, and the tables in which its children are found. */
interface ElementMatch {
  readonly type: Class | undefined;
  readonly contents: readonly Container[];
}

/** Finds the class that the fields of the enclosing elements give an element, or else that has it as its root. */
export function classFinderIn(registry: Registry, matching: NameMatching): ClassFinder {
  /** The answers for the enclosing elements, so that a record costs the same at any depth. */
  const known = new WeakMap<OpenElement, ElementMatch>();

  function matchOf(name: Name, parent: ElementMatch | undefined): ElementMatch {
    const destination = parent?.contents
      .map(({ elements }) => matching.find(elements, name))
      .find(Boolean);
    const root = destination ? undefined : matching.find(registry.roots, name);
    const node = root ? registry.compiler.top(root, matching.modelName(name)) : destination?.node;
    const family = node?.family;
    const contents = destination?.wrapper
      ? [destination.wrapper.content]
      : [...(family?.byClass.values() ?? [])].map(({ content }) => content);
    return { type: family?.declared.model.type, contents };
  }

  return (element) => {
    const chain: OpenElement[] = [];
    let outer = element.parent;
    for (; outer && !known.has(outer); outer = outer.parent) chain.push(outer);
    let match = outer && known.get(outer);
    for (const open of chain.reverse()) known.set(open, (match = matchOf(open.name, match)));
    return matchOf(element.name, match).type;
  };
}
