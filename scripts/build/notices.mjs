import { readFileSync, writeFileSync } from 'node:fs';

/** The licence of each package that dist/ holds code of. saxes publishes none in its package. */
const LICENCES = {
  saxes: 'scripts/build/saxes-licence.txt',
  xmlchars: 'node_modules/xmlchars/LICENSE',
  'character-entities': new URL('license', import.meta.resolve('character-entities')),
};

export function writeNotices() {
  const notices = Object.entries(LICENCES).map(
    ([name, file]) => `## ${name}\n\n${readFileSync(file, 'utf8').trim()}\n`,
  );
  writeFileSync(
    'dist/THIRD-PARTY-NOTICES.txt',
    `The files in this folder include code of these packages.\n\n${notices.join('\n')}`,
  );
}
