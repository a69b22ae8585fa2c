// Prism only finds the tokens. The elements are made here, so that no HTML is parsed.
import Prism from 'prismjs';
import 'prismjs/components/prism-typescript.js';
import { element } from './dom.js';

const GRAMMARS = {
  xml: Prism.languages.xml,
  typescript: Prism.languages.typescript,
  /** What inspect.ts prints. */
  instance: {
    string: /"(?:[^"\\]|\\.)*"/,
    'class-name': /[^\s[]+(?= [{[]|\()(?<![:,])/,
    number: /-?\b(?:\d[\d.e+-]*n?|true|false|null|NaN|Infinity)\b(?!:)/,
    punctuation: /[{}[\](),:]/,
  },
};

export type Language = keyof typeof GRAMMARS;

/** A longer text is shown with no colours, which keeps typing quick. */
export const MAX_HIGHLIGHTED = 50_000;

/** A text in colours, to be taken piece by piece from its start to its end. */
export class Highlighted {
  private readonly runs: { end: number; type: string }[] = [];
  private run = 0;
  private at = 0;

  constructor(
    private readonly text: string,
    language: Language,
  ) {
    const plain = text.length > MAX_HIGHLIGHTED;
    this.add(plain ? text : Prism.tokenize(text, GRAMMARS[language]), '');
  }

  /** The nodes for what lies between the last piece and this offset. */
  upTo(end: number): DocumentFragment {
    const nodes = document.createDocumentFragment();
    while (this.at < Math.min(end, this.text.length)) {
      const run = this.runs[this.run]!;
      const piece = this.text.slice(this.at, Math.min(end, run.end));
      nodes.append(run.type ? element('span', `t-${run.type}`, piece) : piece);
      this.at += piece.length;
      if (this.at === run.end) this.run++;
    }
    return nodes;
  }

  private add(tokens: Prism.TokenStream, type: string): void {
    if (Array.isArray(tokens)) for (const token of tokens) this.add(token, type);
    else if (typeof tokens !== 'string')
      this.add(tokens.content, inherits(tokens, type) ? type : tokens.type);
    else if (tokens) this.runs.push({ end: (this.runs.at(-1)?.end ?? 0) + tokens.length, type });
  }
}

/** A prefix has the colour of its name, and a decorator has one colour. */
function inherits({ type }: Prism.Token, outer: string): boolean {
  return type === 'namespace' || outer === 'decorator';
}
