import { marshal } from 'xmlbind';

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

export const bytes = (text) => new TextEncoder().encode(text);

/** Writes with no declaration, which most tests have no interest in. */
export const write = (value, options = {}) => marshal(value, { declaration: false, ...options });

export const make = (type, values) => Object.assign(new type(), values);

export function thrown(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error');
}

export const rejected = (promise) =>
  promise.then(
    () => Promise.reject(new Error('Expected a rejection')),
    (error) => error,
  );

/** Options that gather warnings, and the list they go to. */
export function warnings(options = {}) {
  const seen = [];
  return [{ ...options, onWarning: (warning) => seen.push(warning) }, seen];
}

export async function* chunked(input, size) {
  for (let i = 0; i < input.length; i += size) yield input.slice(i, i + size);
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const textOf = (stream) => new Response(stream).text();

/** A source with no end, which counts what was taken from it and notes when it is closed. */
export function endless(head, piece) {
  const state = { pulled: 0, closed: false };
  async function* generate() {
    try {
      yield head;
      for (;;) yield typeof piece === 'function' ? piece(++state.pulled) : (state.pulled++, piece);
    } finally {
      state.closed = true;
    }
  }
  return [generate(), state];
}
