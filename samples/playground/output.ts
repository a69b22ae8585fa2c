// A pane that shows a result, with its copy button.
import { byId, element } from './dom.js';
import { Highlighted, type Language } from './highlight.js';

const MAX_SHOWN = 200_000;

export class Output {
  private readonly view: HTMLElement;
  private readonly pane: HTMLElement;
  private readonly button: HTMLButtonElement;
  private text = '';
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    id: string,
    private readonly language: Language,
  ) {
    this.view = byId(id);
    this.pane = this.view.closest('section')!;
    this.button = this.pane.querySelector('.copy')!;
    this.button.addEventListener('click', () => void this.copy());
  }

  /** With no text, the last one stays and is marked as out of date, so that typing does not flicker. */
  show(text: string | undefined): void {
    this.pane.classList.toggle('stale', text === undefined && this.text !== '');
    this.button.disabled = !text;
    if (text === undefined || text === this.text) return;
    this.text = text;
    this.view.replaceChildren(new Highlighted(text, this.language).upTo(MAX_SHOWN));
    if (text.length > MAX_SHOWN)
      this.view.append(element('span', 'cut', '\nThe rest is not shown. Copy takes all of it.'));
  }

  private async copy(): Promise<void> {
    let said = 'Copied';
    try {
      await navigator.clipboard.writeText(this.text);
    } catch {
      getSelection()!.selectAllChildren(this.view);
      said = 'Not allowed: copy the selection';
    }
    this.button.textContent = byId('announcement').textContent = said;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.button.textContent = 'Copy';
      byId('announcement').textContent = '';
    }, 2000);
  }
}
