import { quoted } from '../classes/values.js';
import type { ActionsModel } from '../wsdl/actions.js';
import { bracketed } from './print.js';

/** The `addressing` of an operation. `details` names the class of each fault, and each class is listed once. */
export function printActions(
  { input, output, faults }: ActionsModel,
  soapAction: string | undefined,
  details: readonly string[],
): string | undefined {
  const ofClasses = faults.filter(
    (_, i) => i < details.length && details.indexOf(details[i]!) === i,
  );
  const items = [
    input !== undefined && input !== soapAction && `input: ${quoted(input)}`,
    output !== undefined && `output: ${quoted(output)}`,
    ofClasses.length > 0 && `faults: ${bracketed('[', ofClasses.map(quoted), ']', 70)}`,
  ].filter((item) => typeof item === 'string');
  return items.length > 0 ? bracketed('addressing: {', items, '}', 70) : undefined;
}
