import type { QName } from '../../xml/names.js';

/** Something in a document that a field binds. A wildcard has the local name `*`. */
export interface Source extends QName {
  readonly kind: 'element' | 'attribute' | 'group' | 'text';
}

export const TEXT: Source = { kind: 'text', namespace: '', local: '' };
