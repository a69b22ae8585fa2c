import {
  DECLARATIONS,
  type ClassDeclarations,
  type Declaration,
  type FieldDeclaration,
} from '../model/declarations.js';
import { applyDecorator, type FieldChecks } from '../model/decorate.js';
import type { Class, XmlClassDecorator } from '../model/types.js';

class LaterDeclarations implements ClassDeclarations {
  readonly marks: Declaration[] = [];
  private readonly declared: FieldDeclaration[] = [];

  constructor(
    private readonly type: Class,
    private pending: (() => object) | undefined,
  ) {}

  get fields(): FieldDeclaration[] {
    const decorators = this.pending?.() ?? {};
    // Each decorator asks for this list, to add itself to it.
    this.pending = undefined;
    for (const [key, decorator] of Object.entries(decorators))
      applyDecorator(decorator, this.type, this.type, key);
    return this.declared;
  }
}

/**
 * `decorate` as the generated code of a large schema calls it: `fields` runs only when the class is
 * first used. It binds a class that has no other decorators, and only the compiler checks its arguments.
 */
export function decorateLater<T extends object, Fields extends object>(
  type: Class<T>,
  fields: () => Fields & FieldChecks<T, Fields>,
  ...classDecorators: XmlClassDecorator[]
): void {
  Object.defineProperty(type, DECLARATIONS, { value: new LaterDeclarations(type, fields) });
  for (const decorator of classDecorators) applyDecorator(decorator, type, type);
}
