import { ownFactsOf } from '../model/facts.js';
import type { NodePlan } from '../plan/plan.js';
import { NO_CONTEXT, type Registry } from '../plan/registry.js';
import { preservedRoot } from '../preserve/document.js';
import { preserving } from '../preserve/rewrite.js';
import { nodeFor, startWriting, type WriteSetup } from '../write/start.js';
import type { OutputOptions } from '../xml/output/options.js';
import { coreOf, lend, MarkupWriter } from '../xml/writer.js';
import { featuresOf } from './extensions.js';
import { overlay, type InstanceOptions, type ValidationOptions } from './options.js';
import { warnOfUnknown } from './unknown-options.js';

const registries = new WeakMap<XmlWriter, Registry>();

/** Writes XML call by call. A call that would make it malformed throws, and so does every later one. */
export class XmlWriter extends MarkupWriter {
  readonly #options: OutputOptions;

  constructor(options: OutputOptions = {}) {
    super(options);
    warnOfUnknown(options);
    this.#options = options;
  }

  /** Writes an instance of an annotated class as an element here. */
  instance(value: object, options: InstanceOptions = {}): this {
    const all = overlay(this.#options, options);
    warnOfUnknown(options, undefined, all);
    const core = coreOf(this);
    const registry = registries.get(this) ?? NO_CONTEXT;
    const node = topNode(registry, value, options);
    core.markup.escape.needed = ownFactsOf(value)?.xmlVersion;
    core.element(() => {
      const whole = core.markup.depth === 0 && !this.#options.fragment;
      const session = startWriting(core.markup, writeSetup(registry), node, value, all);

      session.run(Infinity);
      session.refuseToWait();
      if (whole) session.checkReferences();
    });
    return this;
  }
}

/** A writer whose instances are written in a context. */
export function writerIn(
  registry: Registry,
  options?: OutputOptions & ValidationOptions,
): XmlWriter {
  const writer = new XmlWriter(options);
  registries.set(writer, registry);
  return writer;
}

/** The element that a value is written as, when no field holds it. */
export function topNode(registry: Registry, value: object, options: InstanceOptions): NodePlan {
  return preservedRoot(registry, value, options) ?? nodeFor(registry, value, options);
}

/** What writing needs in order to work in a context. */
export function writeSetup(registry: Registry): WriteSetup {
  return {
    registry,
    extension(writer, top, options) {
      const all = preserving(writer);
      for (const feature of featuresOf(registry, options))
        Object.assign(all, feature.write?.({ writer, top, options, registry, others: all }));
      return all;
    },
    lend: (markup) => lend(markup, () => writerIn(registry)),
  };
}
