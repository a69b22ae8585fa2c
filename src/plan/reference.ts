import type { Class } from '../model/types.js';
import { builtin, invalid, type FormatContext, type SimpleType } from '../values/simple-type.js';
import { quote } from '../xml/errors.js';
import { detach } from '../xml/strings.js';

/** Stands in a field until the document is complete and the id can be looked up. */
export class Reference {
  constructor(
    readonly id: string,
    readonly target: Class,
  ) {}
}

export interface IdContext extends FormatContext {
  /** The id of an instance that is referred to. */
  idOf(value: unknown, target: Class): string;
}

/** The type of a field's references: ids in the document, instances in the field. */
export function referenceType(target: Class, link: boolean): SimpleType {
  return builtin<unknown>('reference', link ? 'anyURI' : 'IDREF', {
    whiteSpace: 'collapse',
    holds: (value) => typeof value === 'object',
    read(text) {
      if (link && !text.startsWith('#')) {
        invalid(`${quote(text)} is not a link into this document: expected #id`);
      }
      return new Reference(detach(link ? text.slice(1) : text), target);
    },
    write(value, context) {
      const id = value instanceof Reference ? value.id : (context as IdContext).idOf(value, target);
      return link ? `#${id}` : id;
    },
  });
}
