// V8 forgets an object's layout when a full collection finds no object that has it, and with it all the
// code that it had optimized. Between two documents none of ours exist, so each collection would cost a
// fresh warm-up. The first reading of a kind therefore leaves a tiny one half done, for good.

import { Cursor } from '../cursor.js';
import type { Sink } from '../sink.js';
import { Input } from './input.js';

let warm: Input | undefined;

/** Starts a reading that never ends, inside an element `s` in another. */
export function halfRead(cursor: Cursor, sink: Sink): Input {
  const input = new Input(cursor, sink, {});
  const text = '<s xmlns="s" k=""><s>';
  const canDecode = typeof TextDecoder !== 'undefined';
  input.write(canDecode ? Uint8Array.from(text, (character) => character.charCodeAt(0)) : text);
  warm ??= input;
  return input;
}

const pass = (): void => {};

/** Keeps the parser warm, unless a reading of some kind does already. */
export function warmParser(): void {
  if (warm) return;
  halfRead(new Cursor({}), { startElement: pass, endElement: pass, text: pass, misc: pass });
}
