import { XmlError, XmlReader } from 'xmlbind';
import { chunked, warnings } from './helpers';

/** All that reading gives when the input comes in pieces of one size: events, warnings, and any error's code. */
export async function outcome(input, size, given) {
  const [options, seen] = warnings(given);
  const events = [];
  let error;
  try {
    for await (const event of XmlReader.stream(chunked(input, size), options)) events.push(event);
  } catch (thrown) {
    if (!(thrown instanceof XmlError)) throw thrown;
    error = thrown.code;
  }
  return { events, warnings: seen.map(({ message }) => message), error };
}
