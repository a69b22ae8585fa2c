// What is kept beside a key, so that a later fault can say where the key stood.

import type { XmlPosition } from '../../xml/errors.js';
import type { Packing } from './key-table.js';
import type { Place } from './validation.js';

/** An element keeps those around it alive, at about this many bytes each. */
const ELEMENT_BYTES = 80;

/** Where a key came first: its line, or its place if the document has no lines, as when it is written. */
export type Origin = number | Place;

export const ORIGINS: Packing<Origin> = {
  weigh: (origin, depth) => (typeof origin === 'number' ? 0 : depth * ELEMENT_BYTES),
  pack: (origin) => (typeof origin === 'number' ? String(origin) : origin.position().path!),
  unpack: (note) => (note.startsWith('/') ? { position: () => ({ path: note }) } : Number(note)),
};

export function showOrigin(origin: Origin): string {
  return typeof origin === 'number' ? `on line ${origin}` : `at ${origin.position().path}`;
}

/** A reference that no key so far has matched. */
export interface Reference {
  readonly place: Place;
  /** The attribute that holds it, where the fault is to name that. */
  readonly attribute: string | undefined;
  /** Its values as they were written. */
  readonly texts: readonly string[];
}

type PackedReference = [
  texts: string[],
  label: string | null,
  line: number | null,
  column: number | null,
  path: string,
];

export const REFERENCES: Packing<Reference> = {
  weigh: ({ texts }, depth) =>
    texts.reduce((sum, text) => sum + 32 + 2 * text.length, 100 + depth * ELEMENT_BYTES),
  pack({ place, attribute, texts }) {
    const { line, column, path } = place.position(attribute);
    return JSON.stringify([texts, place.label, line, column, path]);
  },
  unpack(note) {
    const [texts, label, line, column, path] = JSON.parse(note) as PackedReference;
    const at: XmlPosition = line === null ? { path } : { line, column: column!, path };
    return {
      place: { label: label ?? undefined, position: () => at },
      attribute: undefined,
      texts,
    };
  },
};
