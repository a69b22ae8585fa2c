import type { NodePlan } from '../plan/plan.js';
import { outputEncoding } from '../xml/output/encode.js';
import { Markup } from '../xml/output/markup.js';
import type { OutputOptions } from '../xml/output/options.js';
import { writeDeclaration, writeProlog } from '../xml/output/prolog.js';
import { appended } from '../xml/output/too-long.js';
import { flatten } from '../xml/strings.js';
import type { WriteOptions } from './options.js';
import type { WriteSession } from './session.js';
import { startWriting, type WriteSetup } from './start.js';

/** Output leaves in pieces of about this many characters. */
const PIECE = 1 << 15;

/** What stands around the root element, and how the whole is encoded and laid out. */
export interface DocumentFrame {
  readonly markup: Markup;
  /** Writes what comes before the root. */
  start(session: WriteSession): void;
}

export function plainFrame(options: OutputOptions): DocumentFrame {
  const { encoding, declaration, standalone, prolog, fragment } = options;
  const markup = new Markup(outputEncoding(encoding), options);
  const start = (): void => {
    if (declaration ?? !fragment) writeDeclaration(markup, standalone);
    writeProlog(markup, prolog, fragment);
  };
  return { markup, start };
}

/** One instance being written as a whole document. */
export class DocumentWriting {
  readonly session: WriteSession;

  constructor(
    setup: WriteSetup,
    frame: DocumentFrame,
    node: NodePlan,
    value: object,
    private readonly options: WriteOptions & OutputOptions,
  ) {
    this.session = startWriting(frame.markup, setup, node, value, options);
    frame.start(this.session);
  }

  /** Writes one more piece. */
  run(): void {
    this.session.run(PIECE);
    if (this.session.done && !this.options.fragment) this.session.checkReferences();
  }

  /** Writes all of it. */
  text(): string {
    const { session } = this;
    let text = '';
    do {
      this.run();
      session.refuseToWait();
      // Joining each piece frees its many small parts while they are young and cheap to collect.
      const piece = session.markup.take();
      text = appended(text, session.done ? piece : flatten(piece));
    } while (!session.done);
    return text;
  }
}
