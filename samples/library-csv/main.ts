// Prints author,title for each English book, with no classes.
import { join } from 'node:path';
import { handlers } from 'xmlbind';
import { fileSource } from 'xmlbind/node';
import { forEachInput } from '../support.js';

const englishBooks = handlers<string[]>('library', (library) => {
  const book = library.child('book').attributes('language');
  book.assume((node) => node.get('@language') === 'en');
  book.child('author').text().propagate();
  book.child('title').text().propagate();
  book.onClose((node) => node.emit([node.getAll('author').join('; '), node.get('title') ?? '']));
});

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */
function cell(text: string): string {
  const inert = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

void forEachInput(join(__dirname, 'library.xml'), async (path) => {
  for await (const row of englishBooks.runEach(fileSource(path)))
    console.log(row.map(cell).join(','));
});
