/** The characters that some version of XML forbids. */
// eslint-disable-next-line no-control-regex -- those are what it looks for
export const SUSPECTS = /[\0-\b\v\f\x0E-\x1F\x7F-\x9F\p{Cs}\uFFFE\uFFFF]/gu;

/** Whether a version of XML forbids a character to stand in a document as itself. */
export function isForbidden(code: number, version: string): boolean {
  if (code < 0x20) return code !== 0x09 && code !== 0x0a && code !== 0x0d;
  if (code < 0xa0) return version === '1.1' && code >= 0x7f && code !== 0x85;
  return (code >= 0xd800 && code <= 0xdfff) || code === 0xfffe || code === 0xffff;
}
