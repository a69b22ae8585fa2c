import { characterEntities } from 'character-entities';

/** The named entities of HTML, for the `entities` option. */
export const htmlEntities: Readonly<Record<string, string>> = characterEntities;
