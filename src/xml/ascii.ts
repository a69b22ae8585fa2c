// Between strings and ASCII bytes. The platform's coders are much the quicker, but some hosts have none,
// such as jsdom under Jest, and a document in a string should not need them.

let encoder: InstanceType<typeof TextEncoder> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;

/**
 * Copies a text into `bytes`, and counts them. A character beyond ASCII becomes UTF-8, or else 0x7F for
 * each of its units.
 */
export function copyCodes(text: string, bytes: Uint8Array): number {
  if (encoder !== undefined || typeof TextEncoder !== 'undefined')
    return (encoder ??= new TextEncoder()).encodeInto(text, bytes).written;
  for (let i = 0; i < text.length; i++) bytes[i] = Math.min(text.charCodeAt(i), 0x7f);
  return text.length;
}

/** The text of bytes that are all ASCII. */
export function asciiText(bytes: Uint8Array): string {
  if (decoder !== undefined || typeof TextDecoder !== 'undefined')
    return (decoder ??= new TextDecoder()).decode(bytes);
  return Array.from(bytes, (code) => String.fromCharCode(code)).join('');
}
