import {
  printable,
  withPlace,
  type XmlErrorCode,
  type XmlPosition,
  type XmlWarning,
} from './errors.js';
import { withParts, type ReasonParts } from './reason-parts.js';

const PER_DOCUMENT = 10;
const PER_SECOND = 100;

let second = 0;
let printedThisSecond = 0;

/** Delivers one document's warnings. Only the console is rationed: a callback gets them all. */
export class Warnings {
  private printed = 0;

  constructor(private readonly onWarning: ((warning: XmlWarning) => void) | undefined) {}

  warn(code: XmlErrorCode, reason: string, at: XmlPosition, parts?: ReasonParts): void {
    const message = withPlace(reason, at);
    if (this.onWarning)
      this.onWarning(withParts({ ...at, code, message, reason: printable(reason) }, parts));
    else this.print(message);
  }

  private print(message: string): void {
    if (++this.printed > PER_DOCUMENT) return;
    const now = Math.floor(Date.now() / 1000);
    printedThisSecond = now === second ? printedThisSecond + 1 : 1;
    second = now;
    if (printedThisSecond > PER_SECOND) return;
    const last = this.printed === PER_DOCUMENT || printedThisSecond === PER_SECOND;
    const more = last ? '. Further warnings are held back; pass onWarning to get them all' : '';
    console.warn(`xmlbind: ${message}${more}`);
  }
}
