import {
  builderOf,
  Rule,
  type HandlerBuilder,
  type NameMatcher,
} from '../machine/handlers/builder.js';
import { STOP, type Run } from '../machine/handlers/node.js';
import { handlerSink } from '../machine/handlers/state.js';
import { ReadSession } from '../read/session.js';
import { chooser, TopState } from '../read/top.js';
import { Cursor } from '../xml/cursor.js';
import type { XmlInput } from '../xml/input/input.js';
import { drain, prepare, readInput, readSource, type Reading } from '../xml/input/pump.js';
import type { XmlSource } from '../xml/input/source.js';
import type { InputOptions } from '../xml/options.js';
import { registryOf, withDefaults, type XmlContext } from './context.js';
import type { BindOptions } from './options.js';
import { readSetup } from './reader.js';

/** The options of one run. Those of binding apply to nodes that `bind` a class. */
export interface HandlerOptions extends InputOptions, BindOptions {
  /** The context to bind classes in. */
  context?: XmlContext;
}

/** Handlers, ready to run any number of times, also at once. */
export interface HandlerMachine<E = unknown> {
  /** Runs over a document in memory, and gives what was emitted. */
  run(input: XmlInput, options?: HandlerOptions): E[];
  /** Runs over a stream, and gives what was emitted. */
  runStream(source: XmlSource, options?: HandlerOptions): Promise<E[]>;
  /** Runs over a stream, no faster than the emitted values are taken. */
  runEach(source: XmlSource, options?: HandlerOptions): AsyncGenerator<E, void, undefined>;
}

function readingOf<E>(root: Rule, given: HandlerOptions = {}): Reading<E[]> & { emitted: E[] } {
  const options = withDefaults(given.context, given);
  const cursor = new Cursor(options);
  const session = new ReadSession(cursor, readSetup(registryOf(given.context)), options, 'element');
  const emitted: E[] = [];
  const run: Run = {
    cursor,
    emitted,
    userContext: options.userContext,
    stopped: false,
    bind(type, deliver) {
      // Bound elements may nest, and each has ids and hooks of its own.
      const own = session.fork();
      const faults = session.faults.count;
      const top = new TopState(own, chooser(own, type), (instance) => {
        if (instance && session.faults.count === faults) deliver(instance);
      });
      return own.sinkFor(top.runner());
    },
  };
  const finish = (): E[] => {
    session.faults.finish();
    return emitted;
  };
  const recover = (error: unknown): E[] =>
    error === STOP ? finish() : session.faults.abort(error);
  return { cursor, options, emitted, sink: handlerSink(root, run), finish, recover };
}

/** Builds a machine from callbacks, for a session that needs no classes. `E` is the type of what it emits. */
export function handlers<E = unknown>(
  rootName: NameMatcher,
  build: (root: HandlerBuilder<E>) => unknown,
): HandlerMachine<E> {
  const root = new Rule(rootName);
  let open = true;
  build(builderOf(root, () => open));
  open = false;
  return {
    run: (input, options) => readInput(input, readingOf<E>(root, options)),
    runStream: (source, options) => readSource(source, () => readingOf<E>(root, options)),
    runEach(source, options) {
      const reading = prepare(source, () => readingOf<E>(root, options));
      return drain(source, reading, reading.emitted, (value) => value);
    },
  };
}
