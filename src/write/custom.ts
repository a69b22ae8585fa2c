import { modelError } from '../model/model.js';
import { lend } from '../xml/writer.js';
import type { XmlCustom } from '../api/custom.js';
import type { ClassPlan } from '../plan/plan.js';
import type { WriteSession } from './session.js';

/** Lets a class fill its own element, whose start tag is open. */
export function writeCustom(session: WriteSession, { model }: ClassPlan, value: object): void {
  const write = (model.type.prototype as Partial<XmlCustom>).writeXml;
  if (!write) throw modelError(model.name, 'it has readXml, so writing it needs writeXml too');
  const writer = lend(session.markup, () => session.newWriter());
  // The class may write text at any point, so no white space can be added for it.
  session.markup.keepSpace();
  write.call(value, writer);
  writer.end();
}
