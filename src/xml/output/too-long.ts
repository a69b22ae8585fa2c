import { XmlLimitError } from '../errors.js';

/** For output that is beyond the longest string of the engine, which in V8 has 512 Mi characters. */
export function tooLong(what: 'document' | 'value', cause: unknown): XmlLimitError {
  const fix =
    what === 'value'
      ? 'Divide it among several elements, or send it as an attachment'
      : 'Write it with marshalStream or marshalFile, or call take() on an XmlWriter as you go';
  const reason = `The written ${what} is longer than a JavaScript string can be. ${fix}`;
  return new XmlLimitError('LIMIT_EXCEEDED', reason, {}, cause);
}

/** Adds to the text of a document. */
export function appended(document: string, more: string): string {
  try {
    return document + more;
  } catch (error) {
    throw tooLong('document', error);
  }
}

/** Makes the text of one value, by a function that can fail only for its length. */
export function valueText(make: () => string): string {
  try {
    return make();
  } catch (error) {
    throw tooLong('value', error);
  }
}
