import type { OutputOptions } from '../xml/output/options.js';
import { coreOf, MarkupWriter } from '../xml/writer.js';
import { overlay, type InstanceOptions, type ValidationOptions } from './options.js';
import { NO_CONTEXT, type Registry } from '../plan/registry.js';
import { nodeFor, startSession } from '../write/start.js';

const registries = new WeakMap<XmlWriter, Registry>();

/** Writes XML call by call. A call that would make it malformed throws, and so does every later one. */
export class XmlWriter extends MarkupWriter {
  readonly #options: OutputOptions;

  constructor(options: OutputOptions = {}) {
    super(options);
    this.#options = options;
  }

  /** Writes an instance of an annotated class as an element here. */
  instance(value: object, options: InstanceOptions = {}): this {
    const core = coreOf(this);
    const registry = registries.get(this) ?? NO_CONTEXT;
    const node = nodeFor(registry, value, options);
    core.element(() => {
      const session = startSession(
        core.markup,
        registry,
        node,
        value,
        overlay(this.#options, options),
        writerIn,
      );
      session.run(Infinity);
      session.refuseToWait();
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
