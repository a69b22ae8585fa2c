import type { Runner } from '../machine/runner.js';
import type { MiscEvent } from '../xml/events.js';
import type { Name } from '../xml/scope.js';
import { Attributes, type Sink } from '../xml/sink.js';
import { isBlank } from '../xml/strings.js';
import type { NodePlan } from '../plan/plan.js';
import type { ReadSession } from './session.js';

/** Reads a fragment as the content of a class, unless it is that class's own element. */
export class FragmentContent implements Sink {
  private mode: 'undecided' | 'content' | 'root' = 'undecided';
  private space = '';

  constructor(
    private readonly session: ReadSession,
    private readonly root: NodePlan,
    private readonly runner: Runner,
  ) {}

  startElement(name: Name, attributes: Attributes): void {
    if (this.mode === 'undecided') {
      const isRoot =
        name.local === this.root.name.local &&
        !this.root.family!.declared.content.elements.get(name);
      if (isRoot) this.mode = 'root';
      else this.openRoot();
    }
    this.runner.startElement(name, attributes);
  }

  endElement(name: Name): void {
    this.runner.endElement(name);
  }

  text(text: string, cdata: boolean): void {
    if (this.mode === 'undecided' && isBlank(text)) return void (this.space += text);
    if (this.mode === 'undecided') this.openRoot();
    this.runner.text(text, cdata);
  }

  misc(event: MiscEvent): void {
    this.runner.misc(event);
  }

  end(): void {
    if (this.mode === 'undecided') this.openRoot();
    if (this.mode === 'content') this.runner.endElement(this.rootName());
  }

  private openRoot(): void {
    this.mode = 'content';
    this.runner.startElement(this.rootName(), new Attributes());
    this.runner.text(this.space, false);
  }

  private rootName(): Name {
    const { local, namespace } = this.root.name;
    return this.session.cursor.scope.given('', local, namespace);
  }
}
