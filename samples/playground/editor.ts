// An input for XML: a transparent textarea over a copy of its text, which has the colours, the line
// numbers and the marks. Selection, undo and the keyboard are the browser's own.
import { byId, element } from './dom.js';
import { Highlighted, MAX_HIGHLIGHTED } from './highlight.js';
import type { Problem } from './problems.js';

const MAX_PROBLEMS = 100;

/** A problem with its offset in the text. */
type Placed = Problem & { readonly line: number; readonly start: number };

interface Mark {
  readonly node: HTMLElement;
  readonly start: number;
  /** The offsets at which its line starts and ends. */
  readonly line: readonly [number, number];
  readonly message: string;
}

export class Editor {
  private readonly area: HTMLTextAreaElement;
  private readonly copy: HTMLElement;
  private readonly list: HTMLElement;
  private marks: Mark[] = [];
  private readonly bubble = element('span', 'bubble');

  constructor(id: string, listId: string, onInput: () => void) {
    this.area = byId(id);
    this.copy = this.area.previousElementSibling as HTMLElement;
    this.list = byId(listId);
    this.area.addEventListener('input', onInput);
    this.area.addEventListener('focus', () => this.followCaret());
    document.addEventListener('selectionchange', () => this.followCaret());
  }

  get text(): string {
    return this.area.value;
  }

  set text(text: string) {
    this.area.value = text;
    this.area.setSelectionRange(0, 0);
    this.area.closest('.editor')!.scrollTop = 0;
  }

  /** Draws the present text with its problems. */
  show(problems: readonly Problem[]): void {
    const lines = this.text.split('\n');
    const starts = [0];
    for (const line of lines) starts.push(starts.at(-1)! + line.length + 1);
    const shown = problems.toSorted(errorsFirst).slice(0, MAX_PROBLEMS);
    const placed = shown
      .filter(({ line }) => line !== undefined)
      .map((problem): Placed => {
        const line = Math.min(problem.line!, lines.length);
        // Columns count characters, and not a byte-order mark.
        const skipped = line === 1 && lines[0]!.startsWith('\uFEFF') ? 1 : 0;
        const before = [...lines[line - 1]!].slice(0, (problem.column ?? 1) - 1 + skipped).join('');
        return { ...problem, line, start: starts[line - 1]! + before.length };
      })
      .sort((a, b) => a.start - b.start);
    this.draw(starts, placed);
    this.followCaret();

    const more = problems.length - shown.length;
    this.list.replaceChildren(
      ...placed.toSorted(errorsFirst).map((problem) => this.item(problem)),
      ...shown
        .filter(({ line }) => line === undefined)
        .map(({ severity, reason }) => element('li', severity, reason)),
      ...(more > 0 ? [element('li', '', `${more} more problems are not shown.`)] : []),
    );
    const invalid = problems.some(({ severity }) => severity === 'error');
    this.area.setAttribute('aria-invalid', String(invalid));
  }

  private draw(starts: readonly number[], placed: readonly Placed[]): void {
    const { text } = this;
    const colours = new Highlighted(text, 'xml');
    const count = starts.length - 1;
    const marked = new Set(placed.map(({ line }) => line));
    // An element for each line of a long text would be slow, so there a row holds many.
    const perRow = text.length > MAX_HIGHLIGHTED ? 100 : 1;
    const rows = document.createDocumentFragment();
    this.marks = [];
    for (let first = 1, last = 1; first <= count; first = ++last) {
      while (last < count && last % perRow !== 0 && !marked.has(last) && !marked.has(last + 1))
        last++;
      const end = starts[last]! - 1;
      const problems = marked.has(first) ? placed.filter(({ line }) => line === first) : [];
      const code = element('span', 'text');
      for (const [i, { start, severity }] of problems.entries()) {
        if (start === problems[i - 1]?.start) continue;
        // A mark runs to the end of its tag, or to the next mark.
        const limit = problems.find((other) => other.start > start)?.start ?? end;
        const length = /^[^>]*>?/.exec(text.slice(start, limit))![0].length;
        code.append(colours.upTo(start));
        const node = code.appendChild(element('mark', severity, colours.upTo(start + length)));
        const message = messageOf(problems.filter((other) => other.start === start));
        this.marks.push({ node, start, line: [starts[first - 1]!, end], message });
      }
      // With its line break, an empty line has a height too.
      code.append(colours.upTo(end), '\n');
      colours.upTo(end + 1);
      const row = rows.appendChild(element('div', 'row', code));
      row.dataset.line = String(first);
      if (problems.length === 0) continue;
      const worst = problems.find(({ severity }) => severity === 'error') ?? problems[0]!;
      row.classList.add(worst.severity);
      row.append(element('span', 'note', messageOf(problems)));
    }
    this.copy.replaceChildren(rows);
    this.copy.parentElement!.style.setProperty('--digits', String(String(count).length));
  }

  /** A message that is cut short beside its line is shown whole while the caret is in that line. */
  private followCaret(): void {
    const caret = this.area.selectionStart;
    const inLine = this.marks.filter(({ line: [start, end] }) => start <= caret && caret <= end);
    const mark = inLine.findLast(({ start }) => start <= caret) ?? inLine[0];
    const note = mark?.node.closest('.row')!.querySelector('.note');
    if (!mark || !note || note.scrollWidth <= note.clientWidth) return this.bubble.remove();
    this.bubble.textContent = mark.message;
    this.bubble.style.top = `${mark.node.offsetTop + mark.node.offsetHeight + 4}px`;
    note.after(this.bubble);
  }

  private item({ severity, reason, line, column = 1, start }: Placed): HTMLElement {
    const button = element('button', '', `${line}:${column}`);
    button.setAttribute('aria-label', `Go to the ${severity} at ${line}:${column}`);
    button.addEventListener('click', () => {
      this.area.setSelectionRange(start, start);
      this.area.focus({ preventScroll: true });
      this.marks.find((mark) => mark.start === start)!.node.scrollIntoView({ block: 'center' });
    });
    return element('li', severity, button, ' ', element('span', '', reason));
  }
}

/** So that no error is hidden behind many warnings. */
function errorsFirst(a: Problem, b: Problem): number {
  return Number(b.severity === 'error') - Number(a.severity === 'error');
}

function messageOf(problems: readonly Problem[]): string {
  return problems.map(({ reason }) => reason).join('\n');
}
