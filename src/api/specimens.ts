import { XmlAttribute, XmlElement, XmlRoot } from '../model/decorators.js';
import { Input } from '../xml/input/input.js';
import { UTF_8 } from '../xml/output/encode.js';
import { Markup } from '../xml/output/markup.js';
import { NO_CONTEXT } from '../plan/registry.js';
import { DocumentReading } from '../read/document.js';
import { nodeFor, startSession } from '../write/start.js';
import { writerIn } from './writer.js';

const specimens: object[] = [];

/**
 * Leaves a tiny reading and a tiny writing half done, for good. V8 forgets an object's layout when a
 * full collection finds no object that has it, and with it all the code it had optimized. Between two
 * documents none of ours exist, so without these each collection would cost a fresh warm-up.
 */
export function keepSpecimens(): void {
  class Specimen {
    items: Specimen[] = [];
  }
  XmlAttribute({ type: String })(Specimen.prototype, 'k');
  XmlElement('s', { type: () => [Specimen] })(Specimen.prototype, 'items');
  XmlRoot('s', { namespace: 's' })(Specimen);

  const reading = new DocumentReading(NO_CONTEXT, Specimen, {});
  const input = new Input(reading.cursor, reading.sink, {});
  input.write(Uint8Array.from('<s xmlns="s" k=""><s>', (character) => character.charCodeAt(0)));

  const value = Object.assign(new Specimen(), { items: [new Specimen(), new Specimen()] });
  const session = startSession(
    new Markup(UTF_8),
    NO_CONTEXT,
    nodeFor(NO_CONTEXT, value, {}),
    value,
    {},
    writerIn,
  );
  session.run(1);
  specimens.push(reading, input, session);
}
