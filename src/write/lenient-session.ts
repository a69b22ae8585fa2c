import type { NodePlan } from '../plan/plan.js';
import { WriteSession } from './session.js';

/** The session for `illegalCharacters: 'remove'` and `'replace'`. It is apart so that others pay nothing. */
export class LenientSession extends WriteSession {
  override run(limit: number): void {
    const { escape } = this.markup;
    const outer = escape.locate;
    escape.locate = () => this.where();
    super.run(limit);
    escape.locate = outer;
  }

  /** A string is mended first, so that facets, ids and the schema judge what is really written. */
  override format(node: NodePlan, value: unknown): string {
    return super.format(node, typeof value === 'string' ? this.markup.escape.legal(value) : value);
  }
}
